"""The algorithm toposmooth:smooth."""
import shutil
from pathlib import Path
from typing import List, Optional

from qgis.core import (QgsProcessing, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingOutputLayerDefinition, QgsProcessingOutputNumber,
                       QgsProcessingParameterFeatureSink, QgsProcessingParameterFileDestination,
                       QgsProperty, QgsVectorFileWriter)

from .algorithm import UNITS, Algorithm
from .command_run import CommandRun
from .options import FORM, METHOD, OPTIONS, Parameters
from .run import Run

HELP = f"""\
Smooths a whole layer at once. Every line stays within the <b>tolerance</b> of its input and out \
of its neighbours' way: no island is lost, no gap opens and nothing new crosses.
{UNITS}
<b>Barrier layers</b> and <b>locked</b> features stay put and are not crossed. Features that are \
filtered out or not selected are not seen at all. To smooth a selection among its neighbours, take \
the whole layer and lock <code>NOT is_selected()</code>.
A stretch that cannot be proved safe keeps its input vertices. The log says how much did, and the \
<b>problems</b> layer shows where and why."""

# The report's figures that a model can use.
FIGURES = {"MAX_DEVIATION": "Certified bound on the distance moved",
           "UNSMOOTHED_SHARE": "Share of the length left unsmoothed",
           "FOUND_TOLERANCE": "Tolerance found for the most vertices"}

DRIVERS_WITH_ARCS = {"GPKG", "GML", "FlatGeobuf", "CSV", "PGDUMP", "OpenFileGDB"}


def destination_of(parameters: Parameters, name: str, context: QgsProcessingContext) -> str:
    """Empty if the output is skipped. QGIS's own ways to ask would also create or load it."""
    value = parameters.get(name)
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    if isinstance(value, QgsProperty):
        value = value.valueAsString(context.expressionContext())[0]
    return str(value or "")


def would_stroke_arcs(destination: str) -> bool:
    """Whether the format has no arcs. QGIS would silently write straight segments."""
    driver = QgsVectorFileWriter.driverForExtension(Path(destination).suffix.lower())
    return destination.startswith("spatialite:") or bool(driver and driver not in DRIVERS_WITH_ARCS)


class Smooth(Algorithm):
    options = OPTIONS

    def name(self) -> str:
        return "smooth"

    def displayName(self) -> str:
        return "Smooth, keeping topology"

    def shortDescription(self) -> str:
        return "Smooths a whole layer within a tolerance, without gaps or new crossings."

    def shortHelpString(self) -> str:
        return HELP

    def tags(self) -> List[str]:
        return ["simplify", "generalize", "spline", "coverage", "contour", "coastline", "arcs"]

    def initAlgorithm(self, _configuration: Optional[Parameters] = None) -> None:
        self.add_inputs()
        self.addParameter(QgsProcessingParameterFeatureSink("OUTPUT", "Smoothed"))
        self.addParameter(QgsProcessingParameterFeatureSink(
            "PROBLEMS", "Problems", QgsProcessing.SourceType.TypeVectorLine, optional=True,
            createByDefault=False))
        self.addParameter(QgsProcessingParameterFileDestination(
            "SPLINES", "Exact splines", "JSON (*.json);;DXF (*.dxf);;SVG (*.svg)", optional=True,
            createByDefault=False))
        for name, label in FIGURES.items():
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def need_for_command(self, parameters: Parameters,
                         context: QgsProcessingContext) -> Optional[str]:
        if "topdown" in METHOD.arguments(parameters, context):
            return "The method topdown"
        return "A file of splines" if destination_of(parameters, "SPLINES", context) else None

    def process(self, run: Run, parameters: Parameters,
                context: QgsProcessingContext) -> Parameters:
        if (FORM.value(parameters, context) == "arcs"
                and would_stroke_arcs(destination_of(parameters, "OUTPUT", context))):
            raise QgsProcessingException("This output cannot store circular arcs: write a "
                                         "GeoPackage or a temporary layer, or choose another form.")
        problems = destination_of(parameters, "PROBLEMS", context)
        splines = self.parameterAsFileOutput(parameters, "SPLINES", context)
        if splines:
            assert isinstance(run, CommandRun)
            draft = run.path("splines", Path(splines).suffix)
            run.set_option("-splines", str(draft))
        if problems:
            run.keep_problems()
        self.export(run, parameters, context)
        run.execute()

        results: Parameters = {name: run.report[name.lower()] for name in FIGURES}
        results["OUTPUT"] = self.write("OUTPUT", run.smoothed(), run, parameters, context)
        if problems:
            results["PROBLEMS"] = self.write("PROBLEMS", run.problems(), run, parameters, context)
        if splines:
            try:
                results["SPLINES"] = shutil.copyfile(draft, splines)
            except OSError as error:
                raise QgsProcessingException(f"Could not write the splines: {error}") from error
        return results
