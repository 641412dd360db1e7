"""What the algorithms share: their inputs, the run, and writing to an output."""
import tempfile
from pathlib import Path
from typing import Iterable, List, Optional, Tuple

from qgis.core import (QgsExpression, QgsFeatureSink, QgsFields, QgsProcessing,
                       QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeedback, QgsProcessingParameterExpression,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterMultipleLayers,
                       QgsProcessingUtils, QgsWkbTypes)
from qgis.PyQt.QtGui import QIcon

from . import command, layers
from .options import TOLERANCE, Option, Parameters, advanced
from .run import Formula, Run

ICON = str(Path(__file__).with_name("icon.svg"))
UNITS = ("<b>Lengths</b> are in the unit of the layer's coordinates. On a longitude/latitude layer "
         "they are <b>metres</b>, not degrees.")

# On longitude and latitude, a tolerance below this many metres was likely meant as degrees.
LIKELY_DEGREES = 0.1


class Algorithm(QgsProcessingAlgorithm):  # type: ignore[misc]
    options: List[Option]

    def createInstance(self) -> "Algorithm":
        return type(self)()

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def canExecute(self) -> Tuple[bool, str]:
        try:
            command.find()
        except QgsProcessingException as error:
            return False, str(error)
        return True, ""

    def add_inputs(self) -> None:
        types = QgsProcessing.SourceType
        self.addParameter(QgsProcessingParameterFeatureSource(
            "INPUT", "Input layer", [types.TypeVectorLine, types.TypeVectorPolygon]))
        for option in self.options:
            self.addParameter(option.parameter())
        barriers = QgsProcessingParameterMultipleLayers(
            "BARRIERS", "Barrier layers", types.TypeVectorAnyGeometry, optional=True)
        barriers.setHelp("Points, lines and polygons that are not crossed, and are not written.")
        self.addParameter(barriers)
        lock = QgsProcessingParameterExpression(
            "LOCK", "Lock features where", parentLayerParameterName="INPUT", optional=True)
        lock.setHelp("These features do not move and are not crossed.")
        self.addParameter(advanced(lock))

    def processAlgorithm(self, parameters: Parameters, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> Parameters:
        command.find()
        source = self.parameterAsSource(parameters, "INPUT", context)
        if source is None:
            raise QgsProcessingException(self.invalidSourceError(parameters, "INPUT"))
        if (source.sourceCrs().isGeographic() and not TOLERANCE.expression(parameters)
                and 0 < TOLERANCE.value(parameters, context) < LIKELY_DEGREES):
            feedback.pushWarning("The tolerance is taken as metres on this layer, not as degrees.")
        with tempfile.TemporaryDirectory(dir=QgsProcessingUtils.tempFolder()) as folder:
            try:
                run = Run(Path(folder), source, feedback)
                command.stop_if_cancelled(feedback)
                return self.process(run, parameters, context)
            except command.Cancelled:
                return {}

    def process(self, run: Run, parameters: Parameters,
                context: QgsProcessingContext) -> Parameters:
        """Does the algorithm's own work, and returns its results."""
        raise NotImplementedError

    def formula(self, title: str, text: Optional[str], run: Run, parameters: Parameters,
                context: QgsProcessingContext) -> Optional[Formula]:
        if not text or not text.strip():
            return None
        expression = QgsExpression(text)
        scope = self.createExpressionContext(parameters, context, run.source)
        if not expression.prepare(scope):
            cause = expression.parserErrorString() or expression.evalErrorString()
            raise QgsProcessingException(f"The {title} expression is wrong: {cause.strip()}")
        return Formula(title, expression, scope)

    def export(self, run: Run, parameters: Parameters, context: QgsProcessingContext,
               with_attributes: bool = False) -> None:
        """Gives the run its flags, its input and its barriers."""
        for option in self.options:
            run.arguments += option.arguments(parameters, context)
        # parameterAsExpression() would take a wrong expression for none.
        lock = self.parameterAsString(parameters, "LOCK", context)
        tolerance = TOLERANCE.expression(parameters)
        run.export_input(self.formula("lock", lock, run, parameters, context),
                         self.formula("tolerance", tolerance, run, parameters, context),
                         with_attributes)
        for layer in self.parameterAsLayerList(parameters, "BARRIERS", context):
            run.export_barrier(layer)

    def write(self, name: str, run: Run, parameters: Parameters, context: QgsProcessingContext,
              geometry_type: int, fields: QgsFields, rows: List[layers.Row]) -> str:
        """Writes the rows to the output `name`, and returns its destination."""
        # An output has one type, and a repair can split a polygon.
        if any(geometry.isMultipart() for geometry, _ in rows):
            geometry_type = QgsWkbTypes.multiType(geometry_type)
            for geometry, _ in rows:
                geometry.convertToMultiType()
        sink, destination = self.parameterAsSink(parameters, name, context, fields,
                                                 geometry_type, run.source.sourceCrs())
        if sink is None:
            raise QgsProcessingException(self.invalidSinkError(parameters, name))
        # The old output is gone by now, so a late cancel does not leave half of the new one.
        for done, feature in enumerate(layers.features_of(rows)):
            if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise QgsProcessingException(self.writeFeatureError(sink, parameters, name))
            run.feedback.setProgress(100 * done / len(rows))
        if not sink.flushBuffer():
            raise QgsProcessingException(self.writeFeatureError(sink, parameters, name))
        return str(destination)

    def write_diagnostics(self, name: str, run: Run, parameters: Parameters,
                          context: QgsProcessingContext, path: Path) -> str:
        """Copies the problems or zones, with `src_layer` and `src_fid` as QGIS has them."""
        scratch = layers.read(path)
        fields = layers.fields_of(field for field in scratch.fields() if field.name() != "fid")

        def rows() -> Iterable[layers.Row]:
            for feature in scratch.getFeatures():
                layer = feature["src_layer"]
                feature["src_fid"] = run.source_id(layer, feature["src_fid"])
                feature["src_layer"] = run.origins[layer].name
                yield feature.geometry(), [feature[field] for field in fields.names()]

        return self.write(name, run, parameters, context, scratch.wkbType(), fields, list(rows()))
