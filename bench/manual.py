"""Puts new figures into the tables of the manual."""
import re
from typing import Sequence

from workloads import ROOT

PAGES = [ROOT / "docs" / "benchmark.md", ROOT / "docs" / "forms.md"]
TABLE = re.compile(r"^(?:\|.*\|\n)+", re.MULTILINE)

Rows = Sequence[Sequence[str]]


def cells_of(line: str) -> list[str]:
    return [cell.strip() for cell in line.split("|")[1:-1]]


def line_of(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def refilled(table: str, columns: Sequence[str], rows: Rows, keeps_others: bool) -> str:
    """The table with the new rows if all its columns are among theirs, and else as it was."""
    head, rule, *old = table.splitlines()
    if not set(cells_of(head)) <= set(columns):
        return table
    lines = [line_of([row[columns.index(name)] for name in cells_of(head)]) for row in rows]
    if keeps_others:
        lines = list({cells_of(line)[0]: line for line in old + lines}.values())
    return "\n".join([head, rule, *lines, ""])


def update_manual(columns: Sequence[str], rows: Rows, keeps_others: bool = False) -> None:
    """With `keeps_others`, a row is only replaced by one that has the same first cell."""
    for page in PAGES:
        page.write_text(TABLE.sub(lambda table: refilled(table[0], columns, rows, keeps_others),
                                  page.read_text(encoding="utf-8")), encoding="utf-8")
