"""What the algorithms share: their inputs, the run, and writing to an output."""
from contextlib import closing
from pathlib import Path
from typing import List, Optional, Tuple

from qgis.core import (QgsExpression, QgsFeatureSink, QgsProcessing, QgsProcessingAlgorithm,
                       QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback,
                       QgsProcessingParameterExpression, QgsProcessingParameterFeatureSource,
                       QgsProcessingParameterMultipleLayers, QgsWkbTypes)
from qgis.PyQt.QtGui import QIcon

from . import command, layers, library
from .command_run import CommandRun
from .library_run import LibraryRun
from .options import TOLERANCE, Option, Parameters, advanced
from .run import Cancelled, Formula, Run, stop_if_cancelled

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

    def need_for_command(self, parameters: Parameters,
                         context: QgsProcessingContext) -> Optional[str]:
        """What is asked for that the library cannot do, as the subject of a sentence."""
        raise NotImplementedError

    def uses_command(self, parameters: Parameters, context: QgsProcessingContext) -> bool:
        """Or else the library. Fails if the command is needed, and is not there."""
        need = self.need_for_command(parameters, context)
        if not need and not command.configured() and library.is_present():
            return False
        command.find(need or library.LACK)
        return True

    def canExecute(self) -> Tuple[bool, str]:
        try:
            self.uses_command({}, QgsProcessingContext())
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
        uses_command = self.uses_command(parameters, context)
        source = self.parameterAsSource(parameters, "INPUT", context)
        if source is None:
            raise QgsProcessingException(self.invalidSourceError(parameters, "INPUT"))
        if (source.sourceCrs().isGeographic() and not TOLERANCE.expression(parameters)
                and 0 < TOLERANCE.value(parameters, context) < LIKELY_DEGREES):
            feedback.pushWarning("The tolerance is taken as metres on this layer, not as degrees.")
        run = (CommandRun(source, feedback) if uses_command
               else LibraryRun(source, feedback, context.transformContext()))
        with closing(run):
            try:
                stop_if_cancelled(feedback)
                return self.process(run, parameters, context)
            except Cancelled:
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

    def export(self, run: Run, parameters: Parameters, context: QgsProcessingContext) -> None:
        """Gives the run its options, its input and its barriers."""
        for option in self.options:
            words = option.arguments(parameters, context)
            if words:
                run.set_option(*words)
        # parameterAsExpression() would take a wrong expression for none.
        lock = self.parameterAsString(parameters, "LOCK", context)
        tolerance = TOLERANCE.expression(parameters)
        run.add_input(self.formula("lock", lock, run, parameters, context),
                      self.formula("tolerance", tolerance, run, parameters, context))
        for layer in self.parameterAsLayerList(parameters, "BARRIERS", context):
            run.add_barrier(layer)

    def write(self, name: str, table: layers.Table, run: Run, parameters: Parameters,
              context: QgsProcessingContext) -> str:
        """Writes the table to the output `name`, and returns its destination."""
        geometry_type, fields, rows = table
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
