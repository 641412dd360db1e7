"""The commands to time. A new one is a row of TOOLS."""
from dataclasses import dataclass


@dataclass(frozen=True)
class Tool:
    name: str
    template: str  # may use {toposmooth}, {tolerance}, {input} and {output}

    def command(self, **values: object) -> list[str]:
        return [word.format(**values) for word in self.template.split()]


# Wall times are also given as multiples of this one's.
BASELINE = Tool("ogr2ogr -simplify", "ogr2ogr -simplify {tolerance} {output} {input}")

TOOLS = [
    Tool("ogr2ogr (copy)", "ogr2ogr {output} {input}"),
    BASELINE,
    Tool("toposmooth", "{toposmooth} -q -tolerance {tolerance} {output} {input}"),
    Tool("toposmooth -threads 1",
         "{toposmooth} -q -threads 1 -tolerance {tolerance} {output} {input}"),
]
