"""One QGIS runs inside pytest, with the plugin from its zip. test_package.py starts others."""
import os
import pathlib
import subprocess
import sys
import zipfile

import pytest

BUILD = pathlib.Path(os.environ["TOPOSMOOTH"]).resolve().parent


@pytest.fixture(scope="session")
def plugin_zip():
    subprocess.run([os.environ.get("MAKE", "make"), "-s", "plugin-zip"], cwd=BUILD, check=True)
    return BUILD / "toposmooth-qgis.zip"


@pytest.fixture(scope="session")
def plugin_folder(plugin_zip, tmp_path_factory):
    """Installs the zip as QGIS does: unpacked into the profile, and enabled in its settings."""
    home = tmp_path_factory.mktemp("home")
    profile = home / "profiles" / "default"
    zipfile.ZipFile(plugin_zip).extractall(profile / "python" / "plugins")
    (profile / "QGIS").mkdir()
    (profile / "QGIS" / "QGIS3.ini").write_text("[PythonPlugins]\ntoposmooth=true\n")
    (home / "bin").mkdir()
    (home / "bin" / "toposmooth").symlink_to(BUILD / "toposmooth")
    # QGIS takes the first python3 in PATH for its own.
    path = [str(home / "bin"), os.path.dirname(sys.executable), os.environ["PATH"]]
    os.environ.update(QGIS_CUSTOM_CONFIG_PATH=str(home), HOME=str(home), XDG_RUNTIME_DIR=str(home),
                      QT_QPA_PLATFORM="offscreen", PATH=os.pathsep.join(path))
    return profile / "python" / "plugins" / "toposmooth"


@pytest.fixture(scope="session")
def plugin(plugin_folder):
    import qgis.utils
    from qgis.core import QgsApplication, QgsLayerTreeModel, QgsProject
    from qgis.gui import QgsLayerTreeView
    from qgis.PyQt.QtWidgets import QMainWindow
    from unittest.mock import Mock

    application = QgsApplication([], True)
    application.initQgis()
    window, tree = QMainWindow(), QgsLayerTreeView()
    model = QgsLayerTreeModel(QgsProject.instance().layerTreeRoot())
    tree.setModel(model)
    qgis.utils.iface = Mock(mainWindow=lambda: window, mapCanvas=lambda: None,
                            activeLayer=lambda: None, browserModel=lambda: None,
                            layerTreeView=lambda: tree)
    sys.path += [QgsApplication.pkgDataPath() + "/python/plugins", str(plugin_folder.parent)]
    from processing.core.Processing import Processing
    Processing.initialize()
    import toposmooth
    loaded = toposmooth.classFactory(qgis.utils.iface)
    loaded.initGui()
    yield loaded
    loaded.unload()
    assert QgsApplication.processingRegistry().providerById("toposmooth") is None


@pytest.fixture(autouse=True)
def empty_project(plugin):
    from qgis.core import QgsProject
    yield
    QgsProject.instance().clear()
