"""The command's options as Processing parameters. A new one is a row of OPTIONS.

The library checks the values and owns the defaults: a parameter that is not set passes no flag.
"""
import re
from dataclasses import dataclass, field
from typing import Any, Dict, List, Optional

from qgis.core import (NULL, QgsProcessingContext, QgsProcessingParameterBoolean,
                       QgsProcessingParameterDefinition, QgsProcessingParameterEnum,
                       QgsProcessingParameterNumber, QgsProcessingParameters,
                       QgsProcessingParameterScale, QgsProcessingParameterString,
                       QgsPropertyDefinition)

Parameters = Dict[str, Any]


def is_set(parameters: Parameters, name: str) -> bool:
    """An empty cell of the batch table or of a model may be any of these."""
    return parameters.get(name) not in (None, NULL, "")


def advanced(definition: QgsProcessingParameterDefinition) -> QgsProcessingParameterDefinition:
    definition.setFlags(definition.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return definition


@dataclass
class Option:
    name: str
    flag: str
    label: str
    help: str
    common: bool = False  # shown outside "Advanced"
    affects_zone: bool = True  # offered by toposmooth:zone too

    def parameter(self) -> QgsProcessingParameterDefinition:
        definition = self.define()
        definition.setHelp(self.help)
        return definition if self.common else advanced(definition)

    def arguments(self, parameters: Parameters, context: QgsProcessingContext) -> List[str]:
        return self.words(parameters, context) if is_set(parameters, self.name) else []

    def define(self) -> QgsProcessingParameterDefinition:
        """The parameter, without its help and flags."""
        raise NotImplementedError

    def words(self, parameters: Parameters, context: QgsProcessingContext) -> List[str]:
        """The command's arguments for a value that is set."""
        raise NotImplementedError


@dataclass
class Number(Option):
    """Also for lengths: QGIS's distance widget would say degrees on longitude and latitude."""
    least: Optional[float] = 0
    most: Optional[float] = None
    whole: bool = False

    def define(self) -> QgsProcessingParameterDefinition:
        types = QgsProcessingParameterNumber.Type
        definition = QgsProcessingParameterNumber(
            self.name, self.label, types.Integer if self.whole else types.Double, optional=True)
        if self.least is not None:
            definition.setMinimum(self.least)
        if self.most is not None:
            definition.setMaximum(self.most)
        return definition

    def value(self, parameters: Parameters, context: QgsProcessingContext) -> float:
        return float(QgsProcessingParameters.parameterAsDouble(self.define(), parameters, context))

    def words(self, parameters: Parameters, context: QgsProcessingContext) -> List[str]:
        return [self.flag, re.sub(r"\.0$", "", repr(self.value(parameters, context)))]


class PerFeature(Number):
    """A number that may be data-defined. It then passes no flag: the run exports a column."""

    def define(self) -> QgsProcessingParameterDefinition:
        definition = super().define()
        definition.setIsDynamic(True)
        definition.setDynamicLayerParameterName("INPUT")
        definition.setDynamicPropertyDefinition(QgsPropertyDefinition(
            self.name, self.label, QgsPropertyDefinition.StandardPropertyTemplate.DoublePositive))
        return definition

    def expression(self, parameters: Parameters) -> Optional[str]:
        """None unless the value is data-defined."""
        if not QgsProcessingParameters.isDynamic(parameters, self.name):
            return None
        value = parameters[self.name]
        return str(value.asExpression()) if value.isActive() else None

    def words(self, parameters: Parameters, context: QgsProcessingContext) -> List[str]:
        is_dynamic = QgsProcessingParameters.isDynamic(parameters, self.name)
        return [] if is_dynamic else super().words(parameters, context)


class Scale(Number):
    def define(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterScale(self.name, self.label, optional=True)

    def words(self, parameters: Parameters, context: QgsProcessingContext) -> List[str]:
        denominator = self.value(parameters, context)
        return [self.flag, f"1:{denominator:.15g}"] if denominator else []


class Text(Option):
    """For a number that may also have a unit, be a percentage or be auto."""

    def define(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterString(self.name, self.label, optional=True)

    def words(self, parameters: Parameters, context: QgsProcessingContext) -> List[str]:
        text = QgsProcessingParameters.parameterAsString(self.define(), parameters, context)
        return [self.flag, text.strip()]


class Switch(Option):
    def define(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterBoolean(self.name, self.label, False)

    def words(self, parameters: Parameters, context: QgsProcessingContext) -> List[str]:
        on = QgsProcessingParameters.parameterAsBoolean(self.define(), parameters, context)
        return [self.flag] if on else []


@dataclass
class Choice(Option):
    # The default is first. Saved models hold the position, so add new ones at the end.
    choices: Dict[str, str] = field(default_factory=dict)

    def define(self) -> QgsProcessingParameterDefinition:
        labels = [f"{word}: {meaning}" for word, meaning in self.choices.items()]
        return QgsProcessingParameterEnum(self.name, self.label, labels, defaultValue=0)

    def value(self, parameters: Parameters, context: QgsProcessingContext) -> str:
        position: int = QgsProcessingParameters.parameterAsEnum(self.define(), parameters, context)
        return list(self.choices)[position]

    def words(self, parameters: Parameters, context: QgsProcessingContext) -> List[str]:
        word = self.value(parameters, context)
        return [] if word == next(iter(self.choices)) else [self.flag, word]


TOLERANCE = PerFeature(
    "TOLERANCE", "-tolerance", "Tolerance (layer units; metres on longitude/latitude)",
    "How far a line may move. Default: half the mean segment length. It can be data-defined: "
    "a shared edge then has the smaller value, NULL takes the default, and 0 locks the feature.",
    common=True)

FORM = Choice(
    "FORM", "-as", "Form", "Arcs need an output that stores curves, such as a GeoPackage.",
    common=True, affects_zone=False,
    choices={"densified": "smooth lines of many vertices", "arcs": "circular arcs",
             "lines": "few straight segments, not smoothed"})

METHOD = Choice(
    "METHOD", "-method", "Method",
    "All keep the same promises. Only with the first do close lines move together.",
    affects_zone=False,
    choices={"lsq": "fast, for any layer", "topdown": "Held and Kaaser's Voronoi method",
             "sdm": "fewest control points, slower",
             "local": "no new wiggles, for lines that are smooth already"})

OPTIONS = [
    TOLERANCE,
    Switch("FROM_RASTER", "-from_raster", "Made from a raster",
           "Finds the raster's cells and smooths their steps away. Junctions move, the frame "
           "stays straight, and the tolerance is 1.5 cells unless you give one.",
           common=True, affects_zone=False),
    FORM,
    Number("KEEP_CORNERS", "-keep_corners", "Keep corners that turn by at least (degrees)",
           "Such corners between long runs stay sharp and in place. Raster steps do not count.",
           common=True, most=180),
    Switch("KEEP_BOUNDARY", "-keep_boundary", "Keep the outer boundary of the coverage",
           "Tiles and map sheets then still join.", common=True),
    Scale("SCALE", "-scale", "Map scale, in place of a tolerance",
          "The tolerance is then 0.2 mm on the map: 50 m at 1:250,000."),
    Text("MAX_VERTICES", "-max_vertices", "Most vertices, in place of a tolerance",
         "A count, or a share of the input's, as in 20%. The least tolerance that meets it is "
         "found, which takes several runs.", affects_zone=False),
    Switch("MOVE_JUNCTIONS", "-move_junctions", "Move junctions",
           "Junctions, and the joints of a line that is stored in pieces, may move within the "
           "tolerance. Free ends of lines stay.", affects_zone=False),
    Switch("KEEP_ZONE", "-keep_zone", "Keep each line in its own zone",
           "Each curve stays nearer to its own input than to any other, so close lines are "
           "smoothed less. Without this they move together.", affects_zone=False),
    Switch("INDEPENDENT", "-independent", "Smooth each feature by itself",
           "For GPS tracks and bus routes. Lines may come to cross others or themselves. Each "
           "polygon stays valid, but its neighbours no longer fit it.", affects_zone=False),
    METHOD,
    Number("OUTSIDE", "-outside", "Polygons: limit outwards",
           "With 0 the result lies within the input. Default: the tolerance.", least=None),
    Number("INSIDE", "-inside", "Polygons: limit inwards",
           "With 0 the result covers the input, and a negative value keeps it that far outside. "
           "Default: the tolerance.", least=None),
    Number("LEFT", "-left", "Lines: limit to the left",
           "0 makes the line one-sided, and a negative value keeps it that far to the right. "
           "Default: the tolerance.", least=None),
    Number("RIGHT", "-right", "Lines: limit to the right",
           "The same for the right. Default: the tolerance.", least=None),
    Number("CLEARANCE", "-clearance", "Clearance between curves",
           "Curves that were this far apart stay so, and closer ones keep half their gap."),
    Switch("KEEP_AREA", "-keep_area", "Keep the area of each ring",
           "Within 0.1%, where there is room.", affects_zone=False),
    Number("SNAP", "-snap", "Join borders that are within",
           "Borders that nearly coincide become shared before they are smoothed."),
    Number("MIN_AREA", "-min_area", "Remove what is smaller than (square layer units)",
           "Small islands, holes and closed lines go, and a small face of a coverage joins a "
           "neighbour. On longitude/latitude the area is in square metres."),
    Switch("DROP_FEATURES", "-drop_features", "Let small features go altogether",
           "Without this each feature keeps its largest part, however small."),
    Switch("MAKEVALID", "-makevalid", "Repair invalid polygons first",
           "Without this they are smoothed as they are, and get no worse."),
    Number("THROUGH_ANGLE", "-through_angle", "Smooth through junctions up to (degrees)",
           "Two edges that run through a junction with less of a turn share a tangent there. "
           "0 turns this off. Default: 55.", affects_zone=False, most=90),
    Number("MAX_ANGLE", "-max_angle", "Largest turn at a written vertex (degrees)",
           "A smaller angle gives more vertices. Default: 12.",
           affects_zone=False, least=0.1, most=90),
    Text("PRECISION", "-precision", "Round to a grid (a step in layer units, or auto)",
         "Every coordinate is a multiple of the step, such as 0.01, and the promises hold for the "
         "rounded result.", affects_zone=False),
    Number("THREADS", "-threads", "Threads",
           "The result is the same with any number. Default: one for each processor.",
           least=1, whole=True),
]


def with_labels(text: str) -> str:
    """Where the command's text names a switch, names its tick box instead."""
    for option in OPTIONS:
        if isinstance(option, Switch):
            word = rf"(?<!\S)-?{option.flag[1:]}\b"
            text = re.sub(word, f'"{option.label}"', text)
    return text
