"""The dialog and the batch table, with the values that their widgets give."""
import os
import time
from unittest.mock import Mock

from algorithms import algorithm, by_command, coordinates, memory_layer, saved, zigzag
from command import PATIENCE
from qgis.core import QgsApplication, QgsProcessingContext, QgsProject
from qgis.PyQt.QtCore import QEventLoop, QTimer
from qgis.PyQt.QtTest import QTest

LINES = "LineString?crs=EPSG:3857"


def wait_for_tasks():
    """Later versions of QGIS run a batch in the background."""
    end = time.monotonic() + PATIENCE
    while QgsApplication.taskManager().countActiveTasks() and time.monotonic() < end:
        QTest.qWait(10)


def test_the_dialog_as_it_opens_runs_in_the_background_and_loads_one_layer(either_way):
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
    # In QGIS 3.22 the task behind the status bar's progress outlives the run, and is waited for.
    monkeypatch.setattr("processing.gui.BatchAlgorithmDialog.QgsScopedProxyProgressTask", Mock(),
                        raising=False)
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
    wait_for_tasks()
    for row, (path, tolerance) in enumerate(rows):
        assert coordinates(f"smooth{row}.gpkg") == by_command("-tolerance", tolerance, path)
