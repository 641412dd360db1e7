"""One run of the command in a scratch folder, and the way back to QGIS's own features."""
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Dict, Iterator, List, Optional

from qgis.core import (NULL, Qgis, QgsExpression, QgsExpressionContext, QgsFeature,
                       QgsFeatureRequest, QgsField, QgsFields, QgsProcessingException,
                       QgsProcessingFeatureSource, QgsProcessingFeedback,
                       QgsProcessingMultiStepFeedback, QgsVectorLayer)
from qgis.PyQt.QtCore import QMetaType, QVariant

from . import command, layers
from .options import with_labels

INPUT = "input"
LOCKED = "toposmooth_locked"
TOLERANCE = "toposmooth_tolerance"
EXPORTING, SMOOTHING, IMPORTING = STEPS = range(3)
INTEGER = QMetaType.Type.Int if Qgis.versionInt() >= 33800 else QVariant.Int
TEXT = QMetaType.Type.QString if Qgis.versionInt() >= 33800 else QVariant.String


@dataclass
class Origin:
    """The layer that a scratch layer was copied from, and the id of each feature there."""
    name: str
    ids: List[int] = field(default_factory=list)


@dataclass
class Formula:
    """An expression of the user's that is evaluated for each feature."""
    title: str
    expression: QgsExpression
    context: QgsExpressionContext

    def value(self, feature: QgsFeature) -> object:
        self.context.setFeature(feature)
        value: object = self.expression.evaluate(self.context)
        if self.expression.hasEvalError():
            raise QgsProcessingException(f"The {self.title} expression fails on feature "
                                         f"{feature.id()}: {self.expression.evalErrorString()}")
        return value

    def text(self, feature: QgsFeature) -> Optional[str]:
        value = self.value(feature)
        return None if value in (None, NULL) else str(value)


class Run:
    """Collects the arguments while it exports the layers, and then runs the command."""

    def __init__(self, folder: Path, source: QgsProcessingFeatureSource,
                 feedback: QgsProcessingFeedback) -> None:
        self.folder = folder
        self.source = source
        self.feedback = QgsProcessingMultiStepFeedback(len(STEPS), feedback)
        self.arguments: List[str] = []
        self.origins: Dict[str, Origin] = {}
        self.attributes: List[List[object]] = []

    def path(self, name: str) -> Path:
        return self.folder / f"{name}.gpkg"

    def show_progress(self, done: int, total: int) -> None:
        command.stop_if_cancelled(self.feedback)
        if total > 0:
            self.feedback.setProgress(100 * done / total)

    def export_input(self, lock: Optional[Formula], tolerance: Optional[Formula],
                     with_attributes: bool) -> None:
        fields = self.source.fields() if with_attributes else QgsFields()
        if lock:
            fields.append(QgsField(LOCKED, INTEGER))
            self.arguments += ["-lock", f"{LOCKED} = 1"]
        if tolerance:
            fields.append(QgsField(TOLERANCE, TEXT))
            self.arguments += ["-tolerance_field", TOLERANCE]

        def values(feature: QgsFeature) -> List[object]:
            row: List[object] = feature.attributes() if with_attributes else []
            if lock:
                row.append(int(bool(lock.value(feature))))
            if tolerance:
                row.append(tolerance.text(feature))
            return row

        layers.write(self.path(INPUT), fields, self.source.wkbType(), self.source.sourceCrs(),
                     ((feature.geometry(), values(feature)) for feature in self.input_features()))

    def input_features(self) -> Iterator[QgsFeature]:
        origin = self.origins[INPUT] = Origin(self.source.sourceName())
        total = self.source.featureCount()
        # The command takes invalid polygons, and leaving one out would let its neighbours cross it.
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        for feature in self.source.getFeatures(QgsFeatureRequest(), unchecked):
            self.show_progress(len(origin.ids), total)
            origin.ids.append(feature.id())
            self.attributes.append(feature.attributes())
            yield feature

    def export_barrier(self, layer: QgsVectorLayer) -> None:
        """Copies the layer in its own CRS: the command reprojects it."""
        name = f"barrier_{len(self.origins)}"
        origin = self.origins[name] = Origin(layer.name())

        def rows() -> Iterator[layers.Row]:
            for feature in layer.getFeatures(QgsFeatureRequest().setNoAttributes()):
                command.stop_if_cancelled(self.feedback)
                origin.ids.append(feature.id())
                yield feature.geometry(), []

        layers.write(self.path(name), QgsFields(), layer.wkbType(), layer.crs(), rows())
        self.arguments += ["-barrier", str(self.path(name))]

    def source_id(self, layer: str, fid: int) -> int:
        """The id in QGIS of a feature of a scratch layer."""
        return self.origins[layer].ids[fid - 1]

    def in_users_terms(self, text: str) -> str:
        """Names the user's layers, features and tick boxes in place of the command's."""
        text = re.sub(rf"\(from the field '{TOLERANCE}'.*\)", "(data-defined)", text)

        def renamed(match: "re.Match[str]") -> str:
            feature = f", feature {self.source_id(match[1], int(match[2]))}" if match[2] else ""
            return f"layer '{self.origins[match[1]].name}'{feature}"
        return re.sub(rf"(?:layer|barrier) '({'|'.join(self.origins)})'(?:, FID (\d+))?",
                      renamed, with_labels(text))

    def execute(self) -> Dict[str, object]:
        """Writes the scratch layer "output", and returns the report."""
        self.feedback.setCurrentStep(SMOOTHING)
        report = self.folder / "report.json"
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
            return dict(json.loads(report.read_text(encoding="utf-8")))
        except (OSError, ValueError) as error:
            raise QgsProcessingException(
                f"{command.find()} wrote no report. Is it toposmooth? ({error})") from error
