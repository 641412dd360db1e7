"""The zip, and qgis_process with it in a clean profile."""
import ast
import configparser
import importlib
import json
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import command
from algorithms import PROVINCES, by_command, coordinates
from osgeo import ogr
from qgis.core import (QgsProcessingModelAlgorithm, QgsProcessingModelChildAlgorithm,
                       QgsProcessingModelChildParameterSource, QgsProcessingModelOutput,
                       QgsProcessingModelParameter, QgsProcessingParameterFeatureSource)

# That of the QGIS in this process. Debian's wrapper adds an option that the program then rejects.
WRAPPER = shutil.which("qgis_process")
QGIS_PROCESS = shutil.which(f"{WRAPPER}.bin") or WRAPPER


def qgis_process(name, *parameters):
    done = subprocess.run([QGIS_PROCESS, "--json", "run", name, "--", *parameters], text=True,
                          capture_output=True, timeout=command.PATIENCE)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["results"]


def test_the_zip_is_one_folder_with_every_source(plugin_zip):
    sources = command.SAMPLES.parent / "plugin" / "toposmooth"
    expected = {"", "LICENSE", "metadata.txt"} | {p.name for p in sources.glob("[!.]*.*")}
    assert set(zipfile.ZipFile(plugin_zip).namelist()) == {f"toposmooth/{n}" for n in expected}


def test_metadata(plugin_folder):
    metadata = configparser.ConfigParser()
    metadata.read(plugin_folder / "metadata.txt")
    general = metadata["general"]
    assert general["version"] == command.succeed("--version").stdout.split()[1]
    assert (general["qgisMinimumVersion"], general["qgisMaximumVersion"]) == ("3.22", "4.99")
    assert (plugin_folder / general["icon"]).is_file()


def test_enums_are_scoped_and_qt_comes_through_qgis_as_version_4_needs(plugin_folder):
    for path in plugin_folder.glob("*.py"):
        assert "PyQt5" not in path.read_text()
        names = vars(importlib.import_module(f"toposmooth.{path.stem}"))
        for node in ast.walk(ast.parse(path.read_text())):
            owner = getattr(getattr(node, "value", None), "id", "")
            # qgis.PyQt keeps the types of QVariant as they were.
            if isinstance(node, ast.Attribute) and owner.startswith("Q") and owner != "QVariant":
                assert not isinstance(getattr(names[owner], node.attr), int), ast.unparse(node)


def test_smooth():
    results = qgis_process("toposmooth:smooth", f"INPUT={PROVINCES}", "TOLERANCE=3000",
                           "OUTPUT=smooth.gpkg")
    assert coordinates(results["OUTPUT"]) == by_command("-tolerance", 3000, PROVINCES)
    assert 1500 < results["MAX_DEVIATION"] <= 3000
    assert results["UNSMOOTHED_SHARE"] < 0.01


def test_the_standalone_zip_adds_only_the_libraries(plugin_zip, standalone_zip, libraries):
    plain, standalone = (set(zipfile.ZipFile(each).namelist())
                         for each in (plugin_zip, standalone_zip))
    assert {name for name in standalone ^ plain if not name.endswith("/")} == {
        f"toposmooth/libraries/{path.relative_to(libraries)}" for path in libraries.glob("*/*")}


def test_the_standalone_zip_needs_no_command(standalone_profile):
    assert shutil.which("toposmooth") is None
    results = qgis_process("toposmooth:smooth", f"INPUT={PROVINCES}", "TOLERANCE=3000",
                           "OUTPUT=smooth.gpkg")
    assert coordinates(results["OUTPUT"]) == by_command("-tolerance", 3000, PROVINCES)
    assert 1500 < results["MAX_DEVIATION"] <= 3000


def test_zone():
    qgis_process("toposmooth:zone", f"INPUT={PROVINCES}|subset=FID < 3", "TOLERANCE=3000",
                 "OUTPUT=zones.gpkg")
    by_command("-tolerance", 3000, "-where", "FID < 3", "-zone", "drawn.gpkg", PROVINCES)
    assert coordinates("zones.gpkg") == coordinates("drawn.gpkg")
    zones = [ogr.Open(name) for name in ("zones.gpkg", "drawn.gpkg")]
    ours, theirs = ([(f["edge"], f["src_layer"], f["src_fid"]) for f in dataset.GetLayer(0)]
                    for dataset in zones)
    assert ours == theirs


def test_a_model_with_steps_before_and_after():
    sources = QgsProcessingModelChildParameterSource
    model = QgsProcessingModelAlgorithm("chain")
    model.addModelParameter(QgsProcessingParameterFeatureSource("LAYER"),
                            QgsProcessingModelParameter("LAYER"))
    steps = [("native:extractbyexpression", {"EXPRESSION": sources.fromStaticValue("$id < 9")}),
             ("toposmooth:smooth", {"TOLERANCE": sources.fromExpression("1000 * 2"),
                                    "INSIDE": sources.fromStaticValue(None)}),
             ("native:promotetomulti", {})]
    previous = sources.fromModelParameter("LAYER")
    for name, values in steps:
        child = QgsProcessingModelChildAlgorithm(name)
        child.setChildId(name.replace(":", "_"))
        for key, value in {"INPUT": previous, **values}.items():
            child.addParameterSources(key, [value])
        if name == steps[-1][0]:
            output = QgsProcessingModelOutput("DONE")
            output.setChildOutputName("OUTPUT")
            child.setModelOutputs({"DONE": output})
        model.addChildAlgorithm(child)
        previous = sources.fromChildOutput(child.childId(), "OUTPUT")
    assert model.toFile("chain.model3")
    qgis_process(os.path.abspath("chain.model3"), f"LAYER={PROVINCES}",
                 "native_promotetomulti:DONE=done.gpkg")
    assert coordinates(Path("done.gpkg")) == by_command("-tolerance", 2000, "-where", "FID < 9",
                                                        PROVINCES)
