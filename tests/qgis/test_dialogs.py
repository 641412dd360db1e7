"""The dialog and the batch table, with the values that their widgets give."""
import os
from unittest.mock import Mock

from algorithms import algorithm, by_command, coordinates, memory_layer, saved, zigzag
from qgis.core import QgsProcessingContext, QgsProject
from qgis.PyQt.QtCore import QEventLoop, QTimer

LINES = "LineString?crs=EPSG:3857"


def test_the_dialog_as_it_opens_runs_in_the_background_and_loads_one_layer():
    from processing.gui.AlgorithmDialog import AlgorithmDialog
    layer = memory_layer(LINES, zigzag())
    dialog = AlgorithmDialog(algorithm())
    loop = QEventLoop()
    dialog.algorithmFinished.connect(loop.quit)
    QTimer.singleShot(0, dialog.runAlgorithm)
    QTimer.singleShot(60_000, loop.quit)
    loop.exec()
    (result,) = set(QgsProject.instance().mapLayers().values()) - {layer}
    assert result.name() == "Smoothed"
    assert coordinates(result) == by_command(saved(layer, "in.gpkg"))


def test_batch_mode(monkeypatch):
    # The task behind the status bar's progress outlives the run, and QGIS would wait for it.
    monkeypatch.setattr("processing.gui.BatchAlgorithmDialog.QgsScopedProxyProgressTask", Mock())
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    rows = [(saved(memory_layer(LINES, zigzag(y)), f"{y}.gpkg"), y) for y in (20, 60)]
    dialog = BatchAlgorithmDialog(algorithm())
    panel, context = dialog.mainWidget(), QgsProcessingContext()
    panel.addRow(len(rows) - panel.batchRowCount())
    column = panel.parameter_to_column
    for row, (path, tolerance) in enumerate(rows):
        panel.wrappers[row][column["INPUT"]].setParameterValue(path, context)
        panel.wrappers[row][column["TOLERANCE"]].setParameterValue(tolerance, context)
        panel.tblParameters.cellWidget(row + 1, column["OUTPUT"]).setValue(
            os.path.abspath(f"smooth{row}.gpkg"))
    dialog.runAlgorithm()
    for row, (path, tolerance) in enumerate(rows):
        assert coordinates(f"smooth{row}.gpkg") == by_command("-tolerance", tolerance, path)
