"""The provider, and its setting under Options > Processing."""
from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from . import command
from .algorithm import ICON
from .smooth import Smooth
from .zone import Zone


class Provider(QgsProcessingProvider):  # type: ignore[misc]
    def id(self) -> str:
        return "toposmooth"

    def name(self) -> str:
        return "toposmooth"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def load(self) -> bool:
        ProcessingConfig.setGroupIcon(self.name(), self.icon())
        setting = Setting(self.name(), command.SETTING, "Command (leave empty to search PATH)", "",
                          valuetype=Setting.FILE)
        setting.read()
        ProcessingConfig.addSetting(setting)
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(command.SETTING)

    def loadAlgorithms(self) -> None:
        self.addAlgorithm(Smooth())
        self.addAlgorithm(Zone())
