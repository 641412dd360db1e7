"""One run on QGIS's layers. Its subclasses do the work, by the command or by the library."""
from dataclasses import dataclass, field
from typing import Any, Dict, Iterator, List, Optional

from qgis.core import (NULL, QgsExpression, QgsExpressionContext, QgsFeature, QgsFeatureRequest,
                       QgsProcessingException, QgsProcessingFeatureSource, QgsProcessingFeedback,
                       QgsProcessingMultiStepFeedback, QgsVectorLayer)

from .layers import Table

EXPORTING, SMOOTHING, IMPORTING = STEPS = range(3)


class Cancelled(Exception):
    pass


def stop_if_cancelled(feedback: QgsProcessingFeedback) -> None:
    if feedback.isCanceled():
        raise Cancelled


@dataclass
class Origin:
    """A layer that has been taken in, and the id of each of its features in QGIS."""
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
    """Takes the options, then the input, then the barriers, and is then executed."""

    def __init__(self, source: QgsProcessingFeatureSource, feedback: QgsProcessingFeedback) -> None:
        self.source = source
        self.feedback = QgsProcessingMultiStepFeedback(len(STEPS), feedback)
        self.origins: List[Origin] = []
        self.attributes: List[List[object]] = []
        self.report: Dict[str, Any] = {}

    def show_progress(self, done: float, total: int = 1) -> None:
        stop_if_cancelled(self.feedback)
        if total > 0:
            self.feedback.setProgress(100 * done / total)

    def input_features(self) -> Iterator[QgsFeature]:
        origin = Origin(self.source.sourceName())
        self.origins.append(origin)
        total = self.source.featureCount()
        # Invalid polygons are taken too: leaving one out would let its neighbours cross it.
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        for feature in self.source.getFeatures(QgsFeatureRequest(), unchecked):
            self.show_progress(len(origin.ids), total)
            origin.ids.append(feature.id())
            self.attributes.append(feature.attributes())
            yield feature

    def barrier_features(self, layer: QgsVectorLayer) -> Iterator[QgsFeature]:
        origin = Origin(layer.name())
        self.origins.append(origin)
        for feature in layer.getFeatures(QgsFeatureRequest().setNoAttributes()):
            stop_if_cancelled(self.feedback)
            origin.ids.append(feature.id())
            yield feature

    def set_option(self, flag: str, *value: str) -> None:
        """Takes it as the command does."""
        raise NotImplementedError

    def keep_problems(self) -> None:
        raise NotImplementedError

    def add_input(self, lock: Optional[Formula], tolerance: Optional[Formula]) -> None:
        raise NotImplementedError

    def add_barrier(self, layer: QgsVectorLayer) -> None:
        raise NotImplementedError

    def execute(self) -> None:
        """Logs the summary and the warnings, and puts the figures into the report."""
        raise NotImplementedError

    def smoothed(self) -> Table:
        raise NotImplementedError

    def problems(self) -> Table:
        raise NotImplementedError

    def close(self) -> None:
        """Frees what the run holds, whatever its outcome."""
        raise NotImplementedError
