"""A run of the library inside QGIS's own process."""
from contextlib import contextmanager
from typing import Dict, Iterator, List, Optional, Tuple

from qgis.core import (QgsCoordinateTransform, QgsCoordinateTransformContext, QgsCsException,
                       QgsField, QgsGeometry, QgsPointXY, QgsProcessingException,
                       QgsProcessingFeatureSource, QgsProcessingFeedback, QgsRectangle,
                       QgsVectorLayer, QgsWkbTypes)

from . import binding, crs, layers, library, validity
from .options import with_labels
from .run import IMPORTING, SMOOTHING, Formula, Run, stop_if_cancelled
from .summary import summary

PROBLEM_FIELDS = {"src_layer": layers.TEXT, "src_fid": layers.INTEGER, "kind": layers.TEXT,
                  "reason": layers.TEXT, "x": layers.REAL, "y": layers.REAL}


class LibraryRun(Run):
    def __init__(self, source: QgsProcessingFeatureSource, feedback: QgsProcessingFeedback,
                 transforms: QgsCoordinateTransformContext) -> None:
        super().__init__(source, feedback)
        self.transforms = transforms
        self.job = binding.Job(library.load())
        self.options: Dict[str, str] = {}
        self.repairs = self.lists_problems = self.is_data_defined = False
        self.unit = ""  # of lengths, if the layer has a CRS that suits it
        self.invalid: List[layers.Row] = []

    def close(self) -> None:
        self.job.close()

    def locate(self, number: int) -> Tuple[str, int]:
        """The layer and the id in QGIS of the job's feature."""
        for origin in self.origins:
            if number < len(origin.ids):
                break
            number -= len(origin.ids)
        return origin.name, origin.ids[number]

    def failure(self, text: str, number: Optional[int]) -> QgsProcessingException:
        where = "" if number is None else "layer '{}', feature {}: ".format(*self.locate(number))
        return QgsProcessingException(where + with_labels(text))

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except binding.Error as error:
            raise self.failure(error.text, error.feature) from error
        except QgsCsException as error:
            raise self.failure("it cannot be reprojected to the CRS of the input",
                               self.job.count) from error

    # ---- Before the run ----

    def set_option(self, flag: str, *value: str) -> None:
        if flag == "-makevalid":
            self.repairs = True
            return
        name, text = flag[1:], value[0] if value else "true"
        self.options[name] = text
        with self.explaining():
            self.job.set_option(name, text)

    def keep_problems(self) -> None:
        self.lists_problems = True

    def add_input(self, lock: Optional[Formula], tolerance: Optional[Formula]) -> None:
        extent = QgsRectangle()
        self.is_data_defined = tolerance is not None
        with self.explaining():
            for number, feature in enumerate(self.input_features()):
                geometry = self.checked(feature.geometry(), number)
                extent.combineExtentWith(geometry.boundingBox())
                self.job.add(geometry.asWkb().data(), bool(lock and lock.value(feature)))
                if tolerance:
                    self.job.set_tolerance(number, tolerance.text(feature) or "")
            self.take_crs(extent)

    def checked(self, geometry: QgsGeometry, number: int) -> QgsGeometry:
        """Notes an invalid polygon, and repairs it, as far as either is asked for."""
        fault = validity.fault_of(geometry) if self.repairs or self.lists_problems else None
        if not fault:
            return geometry
        repaired = validity.repaired(geometry) if self.repairs else None
        self.invalid.append(self.problem(number, "invalid" if repaired is None else "repaired",
                                         *fault))
        return geometry if repaired is None else repaired

    def take_crs(self, extent: QgsRectangle) -> None:
        system = self.source.sourceCrs()
        if not crs.is_known(system):
            return
        if crs.is_misdeclared(system, extent):
            self.feedback.pushWarning(binding.NOT_DEGREES)
        else:
            self.unit = crs.inform(self.job, system)

    def add_barrier(self, layer: QgsVectorLayer) -> None:
        own, target = layer.crs(), self.source.sourceCrs()
        differs = self.unit and crs.is_known(own) and own != target
        transform = QgsCoordinateTransform(own, target, self.transforms) if differs else None
        with self.explaining():
            for feature in self.barrier_features(layer):
                self.job.add_barrier(crs.reprojected(feature.geometry(), transform).asWkb().data())

    # ---- The run, and its results ----

    def execute(self) -> None:
        self.feedback.setCurrentStep(SMOOTHING)
        options = "".join(f" {name}={text}" for name, text in self.options.items())
        self.feedback.pushCommandInfo(
            f"libtoposmooth {self.job.library.version().decode()}{options}")
        with self.explaining():
            self.job.run(self.show_progress)
        self.report, hints = self.job.figures(), self.job.hints()
        self.feedback.pushConsoleInfo(
            with_labels(summary(self.report, self.unit, self.is_data_defined, hints)))
        for hint in hints:
            if hint.is_warning:
                self.feedback.pushWarning(with_labels(hint.text))
        self.feedback.setCurrentStep(IMPORTING)

    def smoothed(self) -> layers.Table:
        geometry_type = QgsWkbTypes.linearType(self.source.wkbType())
        if self.options.get("as") == "arcs":
            geometry_type = QgsWkbTypes.curveType(geometry_type)
        rows = []
        with self.explaining():
            for number, attributes in enumerate(self.attributes):
                stop_if_cancelled(self.feedback)
                if not self.job.is_dropped(number):
                    rows.append((layers.geometry_of(self.job.result(number) or b""), attributes))
        return layers.Table(geometry_type, self.source.fields(), rows)

    def problem(self, number: int, kind: str, reason: str, place: QgsPointXY,
                lines: QgsGeometry) -> layers.Row:
        lines.convertToMultiType()
        return lines, [*self.locate(number), kind, reason, place.x(), place.y()]

    def problems(self) -> layers.Table:
        rows = list(self.invalid)
        with self.explaining():
            stretches = {"unsmoothed": self.job.unsmoothed(), "off_band": self.job.off_band(),
                         "too_coarse": self.job.too_coarse(), "removed": self.job.removed()}
        for kind in stretches:
            for number, reason, wkb in stretches[kind]:
                line = layers.geometry_of(wkb)
                middle = QgsPointXY(line.vertexAt(line.constGet().numPoints() // 2))
                rows.append(self.problem(number, kind, reason, middle, line))
        fields = layers.fields_of(QgsField(*field) for field in PROBLEM_FIELDS.items())
        return layers.Table(QgsWkbTypes.Type.MultiLineString, fields, rows)
