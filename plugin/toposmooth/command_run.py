"""A run of the command in a scratch folder, and the way back to QGIS's own features."""
import json
import re
import tempfile
from pathlib import Path
from typing import Dict, Iterator, List, Optional

from qgis.core import (QgsFeature, QgsField, QgsFields, QgsProcessingException,
                       QgsProcessingFeatureSource, QgsProcessingFeedback, QgsProcessingUtils,
                       QgsVectorLayer)

from . import command, layers
from .options import with_labels
from .run import IMPORTING, SMOOTHING, Formula, Origin, Run

INPUT = "input"
LOCKED = "toposmooth_locked"
TOLERANCE = "toposmooth_tolerance"


class CommandRun(Run):
    """Collects the arguments while it exports the layers."""

    def __init__(self, source: QgsProcessingFeatureSource, feedback: QgsProcessingFeedback) -> None:
        super().__init__(source, feedback)
        self.scratch = tempfile.TemporaryDirectory(dir=QgsProcessingUtils.tempFolder())
        self.arguments: List[str] = []
        self.exported: Dict[str, Origin] = {}  # by the name of the scratch layer

    def close(self) -> None:
        self.scratch.cleanup()

    def path(self, name: str, suffix: str = ".gpkg") -> Path:
        return Path(self.scratch.name, name + suffix)

    def set_option(self, flag: str, *value: str) -> None:
        self.arguments += [flag, *value]

    def keep_problems(self) -> None:
        self.set_option("-problems", str(self.path("problems")))

    def add_input(self, lock: Optional[Formula], tolerance: Optional[Formula]) -> None:
        with_attributes = "-splines" in self.arguments
        fields = self.source.fields() if with_attributes else QgsFields()
        if lock:
            fields.append(QgsField(LOCKED, layers.INTEGER))
            self.set_option("-lock", f"{LOCKED} = 1")
        if tolerance:
            fields.append(QgsField(TOLERANCE, layers.TEXT))
            self.set_option("-tolerance_field", TOLERANCE)

        def values(feature: QgsFeature) -> List[object]:
            row: List[object] = feature.attributes() if with_attributes else []
            if lock:
                row.append(int(bool(lock.value(feature))))
            if tolerance:
                row.append(tolerance.text(feature))
            return row

        layers.write(self.path(INPUT), fields, self.source.wkbType(), self.source.sourceCrs(),
                     ((feature.geometry(), values(feature)) for feature in self.input_features()))
        self.exported[INPUT] = self.origins[-1]

    def add_barrier(self, layer: QgsVectorLayer) -> None:
        """Copies the layer in its own CRS: the command reprojects it."""
        name = f"barrier_{len(self.exported)}"
        layers.write(self.path(name), QgsFields(), layer.wkbType(), layer.crs(),
                     ((feature.geometry(), []) for feature in self.barrier_features(layer)))
        self.exported[name] = self.origins[-1]
        self.set_option("-barrier", str(self.path(name)))

    def source_id(self, layer: str, fid: int) -> int:
        """The id in QGIS of a feature of a scratch layer."""
        return self.exported[layer].ids[fid - 1]

    def in_users_terms(self, text: str) -> str:
        """Names the user's layers, features and tick boxes in place of the command's."""
        text = re.sub(rf"\(from the field '{TOLERANCE}'.*\)", "(data-defined)", text)

        def renamed(match: "re.Match[str]") -> str:
            feature = f", feature {self.source_id(match[1], int(match[2]))}" if match[2] else ""
            return f"layer '{self.exported[match[1]].name}'{feature}"
        return re.sub(rf"(?:layer|barrier) '({'|'.join(self.exported)})'(?:, FID (\d+))?",
                      renamed, with_labels(text))

    def execute(self) -> None:
        self.feedback.setCurrentStep(SMOOTHING)
        report = self.path("report", ".json")
        operands = ["-report", str(report), str(self.path("output")), str(self.path(INPUT))]
        succeeded, summary, messages = command.execute(self.arguments + operands, self.feedback)
        if not succeeded:
            raise QgsProcessingException(self.in_users_terms(messages))
        self.feedback.pushConsoleInfo(
            self.in_users_terms(summary.replace(f" into {self.path('output')}", "")))
        for warning in messages.splitlines():
            self.feedback.pushWarning(self.in_users_terms(warning))
        self.feedback.setCurrentStep(IMPORTING)
        try:
            self.report = dict(json.loads(report.read_text(encoding="utf-8")))
        except (OSError, ValueError) as error:
            raise QgsProcessingException(
                f"{command.find()} wrote no report. Is it toposmooth? ({error})") from error

    def smoothed(self) -> layers.Table:
        scratch = layers.read(self.path("output"))
        if scratch.featureCount() + self.report.get("dropped_features", 0) != len(self.attributes):
            raise QgsProcessingException(f"The command wrote {scratch.featureCount()} features "
                                         f"for {len(self.attributes)}.")
        rows = [(feature.geometry(), self.attributes[feature.id() - 1])
                for feature in scratch.getFeatures()]
        return layers.Table(scratch.wkbType(), self.source.fields(), rows)

    def problems(self) -> layers.Table:
        return self.diagnostics("problems")

    def diagnostics(self, name: str) -> layers.Table:
        """The problems or zones, with `src_layer` and `src_fid` as QGIS has them."""
        scratch = layers.read(self.path(name))
        fields = layers.fields_of(field for field in scratch.fields() if field.name() != "fid")

        def rows() -> Iterator[layers.Row]:
            for feature in scratch.getFeatures():
                layer = feature["src_layer"]
                feature["src_fid"] = self.source_id(layer, feature["src_fid"])
                feature["src_layer"] = self.exported[layer].name
                yield feature.geometry(), [feature[field] for field in fields.names()]

        return layers.Table(scratch.wkbType(), fields, list(rows()))
