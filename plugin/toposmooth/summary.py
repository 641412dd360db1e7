"""The log's summary of a run of the library, in the form of the command's."""
from typing import Dict, Iterator, List, Tuple

from .binding import Hint

# A label, the figure that must not be 0 for the line to show, and the line.
LINES = [
    ("cells", "cell_width", "{cell_width:g} by {cell_height:g}{unit}"),
    ("tolerance", "edges", "{tolerances}"),
    ("deviation", "edges", "at most {max_deviation:g}{unit}"),
    ("precision", "precision", "{precision:.15g}"),
    ("vertices", "edges", "{input_vertices:.0f} in, {output_vertices:.0f} out"),
    ("search", "search_runs", "{found_tolerance:g}{unit} was found for at most {max_vertices:.0f} "
                              "vertices, in {search_runs:.0f} runs"),
    ("topology", "independent", "not kept: each line and polygon was treated by itself"),
    ("removed", "removed_paths", "{removed_paths:.0f} of the parts, under {min_area:g} in area"),
    ("dropped", "dropped_features", "{dropped_features:.0f} of the features"),
    ("small", "small_features", "{small_features:.0f} of the features kept, for lack of "
                                "drop_features"),
    ("snapped", "snapped_vertices", "{snapped_vertices:.0f} of the points moved or added"),
    ("corners", "corners", "{corners:.0f} kept sharp"),
    ("areas", "areas_missed", "{areas_missed:.0f} of the rings changed by more than 0.1%"),
    ("unsmoothed", "unsmoothed_stretches",
     "{unsmoothed_share:.3%} of the length kept its input vertices: see the problems"),
    ("off band", "off_band_stretches",
     "{off_band_share:.3%} of the length is nearer to the input than asked: see the problems"),
    ("too coarse", "too_coarse_stretches",
     "{too_coarse_share:.3%} of the length needs a finer grid: see the problems"),
    ("finer grid", "finer_grid", "{precision_needed:g} would do"),
    ("slivers", "sliver_width", "{sliver_share:.1%} of the length nearly coincides with another "
                                "line: join borders that are within {sliver_width:g}"),
]


def counted(count: float, noun: str) -> str:
    return f"{count:.0f} {noun}{'' if count == 1 else 's'}"


def entries(figures: Dict[str, float], unit: str, is_data_defined: bool,
            hints: List[Hint]) -> Iterator[Tuple[str, str]]:
    unit = unit and f" {unit}"
    tolerances = f"{figures['tolerance']:g}{unit}"
    if is_data_defined:
        tolerances = f"{figures['least_tolerance']:g} to {tolerances} (data-defined)"
    shown = {**figures,
             "finer_grid": figures["too_coarse_stretches"] and figures["precision_needed"]}
    for label, figure, line in LINES:
        if shown[figure]:
            yield label, line.format(**figures, unit=unit, tolerances=tolerances)
    yield from (("hint", hint.text) for hint in hints if not hint.is_warning)


def summary(figures: Dict[str, float], unit: str, is_data_defined: bool, hints: List[Hint]) -> str:
    head = (f"Smoothed {counted(figures['features'], 'feature')} "
            f"({counted(figures['edges'], 'edge')})")
    return "\n".join([head, *(f"  {label:11} {text}" for label, text
                              in entries(figures, unit, is_data_defined, hints))])
