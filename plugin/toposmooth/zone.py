"""The algorithm toposmooth:zone."""
from typing import List, Optional

from qgis.core import QgsProcessing, QgsProcessingContext, QgsProcessingParameterFeatureSink

from .algorithm import UNITS, Algorithm
from .command_run import CommandRun
from .options import OPTIONS, Parameters
from .run import Run

HELP = f"""\
Draws where each edge is free to go when each line keeps to its own zone: within the \
<b>tolerance</b>, and nearer to it than to any other edge. Narrow zones show where a line has \
little room.
{UNITS}
There is one feature for each edge that can move. <code>src_fid</code> is the id of the first \
input feature that has the edge."""


class Zone(Algorithm):
    options = [option for option in OPTIONS if option.affects_zone]

    def name(self) -> str:
        return "zone"

    def displayName(self) -> str:
        return "Tolerance zones"

    def shortDescription(self) -> str:
        return "Draws the room that each edge has for smoothing."

    def shortHelpString(self) -> str:
        return HELP

    def tags(self) -> List[str]:
        return ["voronoi", "buffer", "clearance", "smooth"]

    def initAlgorithm(self, _configuration: Optional[Parameters] = None) -> None:
        self.add_inputs()
        self.addParameter(QgsProcessingParameterFeatureSink(
            "OUTPUT", "Zones", QgsProcessing.SourceType.TypeVectorPolygon))

    def need_for_command(self, parameters: Parameters, context: QgsProcessingContext) -> str:
        return "Drawing the zones"

    def process(self, run: Run, parameters: Parameters,
                context: QgsProcessingContext) -> Parameters:
        assert isinstance(run, CommandRun)
        run.set_option("-zone", str(run.path("zone")))
        self.export(run, parameters, context)
        run.execute()
        return {"OUTPUT": self.write("OUTPUT", run.diagnostics("zone"), run, parameters, context)}
