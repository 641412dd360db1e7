"""Takes the screenshot of the dialog. Run it in QGIS, with the plugin enabled, from this folder:

    xvfb-run -s '-screen 0 1280x800x24' qgis --nologo --noversioncheck --code qgis_dialog.py \\
        ../../sample_shapefiles/elevation_classes.shp
"""
import os

import processing
from qgis.PyQt.QtCore import QTimer
from qgis.utils import iface

PATIENCE_MILLISECONDS = 5000


def take() -> None:
    dialog.grab().save("qgis_dialog.png")
    os._exit(0)  # without being asked to save the project


dialog = processing.createAlgorithmDialog("toposmooth:smooth",
                                          {"INPUT": iface.activeLayer(), "TOLERANCE": 120})
dialog.resize(900, 790)
dialog.show()
QTimer.singleShot(PATIENCE_MILLISECONDS, take)
