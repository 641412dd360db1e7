"""One QGIS runs inside pytest, with the plugin from its zip. test_package.py starts others."""
import os
import pathlib
import shutil
import subprocess
import sys
import zipfile

import pytest

BUILD = pathlib.Path(os.environ["TOPOSMOOTH"]).resolve().parent


def make(*arguments):
    subprocess.run([os.environ.get("MAKE", "make"), "-s", *arguments], cwd=BUILD, check=True)


def install(archive, home):
    """Installs the zip as QGIS does: unpacked into the profile, and enabled in its settings."""
    profile = home / "profiles" / "default"
    zipfile.ZipFile(archive).extractall(profile / "python" / "plugins")
    (profile / "QGIS").mkdir()
    (profile / "QGIS" / "QGIS3.ini").write_text("[PythonPlugins]\ntoposmooth=true\n")
    return profile / "python" / "plugins" / "toposmooth"


@pytest.fixture(scope="session")
def plugin_zip():
    make("plugin-zip")
    return BUILD / "toposmooth-qgis.zip"


@pytest.fixture(scope="session")
def libraries(plugin, tmp_path_factory):
    """The folder from scripts/build-libraries that PLUGIN_LIBRARIES names, or this build's own."""
    from toposmooth.library import system
    if "PLUGIN_LIBRARIES" in os.environ:
        return pathlib.Path(os.environ["PLUGIN_LIBRARIES"])
    built = BUILD / ".libs" / "libtoposmooth.so"
    if not built.exists():
        pytest.skip("the build has no shared library")
    folder = tmp_path_factory.mktemp("libraries")
    (folder / system()).mkdir()
    shutil.copy(built, folder / system())
    return folder


@pytest.fixture(scope="session")
def standalone_zip(libraries):
    make("plugin-zip-standalone", f"PLUGIN_LIBRARIES={libraries}")
    return BUILD / "toposmooth-qgis-standalone.zip"


@pytest.fixture
def no_command(monkeypatch):
    folders = os.environ["PATH"].split(os.pathsep)
    monkeypatch.setenv("PATH", os.pathsep.join(
        folder for folder in folders if not shutil.which("toposmooth", path=folder)))


@pytest.fixture
def standalone_profile(standalone_zip, no_command, tmp_path, monkeypatch):
    """For the QGIS that a test starts: a clean profile that has only the standalone zip."""
    monkeypatch.setenv("QGIS_CUSTOM_CONFIG_PATH", str(tmp_path / "Zoë's home"))
    return install(standalone_zip, tmp_path / "Zoë's home")


@pytest.fixture
def by_library(libraries, no_command, monkeypatch):
    """The plugin in this process has the library, and no command."""
    from toposmooth.library import system
    monkeypatch.setattr("toposmooth.library.FOLDER", libraries / system())


@pytest.fixture(params=["command", "library"])
def either_way(request):
    if request.param == "library":
        request.getfixturevalue("by_library")
    return request.param


@pytest.fixture(scope="session")
def plugin_folder(plugin_zip, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    (home / "bin").mkdir()
    (home / "bin" / "toposmooth").symlink_to(BUILD / "toposmooth")
    # QGIS takes the first python3 in PATH for its own.
    path = [str(home / "bin"), os.path.dirname(sys.executable), os.environ["PATH"]]
    os.environ.update(QGIS_CUSTOM_CONFIG_PATH=str(home), HOME=str(home), XDG_RUNTIME_DIR=str(home),
                      QT_QPA_PLATFORM="offscreen", PATH=os.pathsep.join(path))
    return install(plugin_zip, home)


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
