"""The examples of the manual work."""
import pathlib
import re
import sqlite3

import command
import geopandas


def run_examples(page):
    pathlib.Path("sample_shapefiles").symlink_to(command.SAMPLES)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", (command.ROOT / page).read_text(), re.DOTALL):
        exec(example, names)
    return names


def test_the_readme():
    coast = run_examples("README.md")["coast"]
    assert 0 < coast.hausdorff_distance(geopandas.read_file("smooth.gpkg")).max() <= 200


def test_the_page_on_the_package():
    names = run_examples("docs/python.md")
    (blob,) = sqlite3.connect("arcs.gpkg").execute("SELECT geom FROM arcs").fetchone()
    assert blob.endswith(names["wkb"][0])
