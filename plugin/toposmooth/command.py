"""Finds the command and runs it, with progress and cancelling."""
import re
import shlex
import shutil
from typing import List, Optional, Tuple

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback
from qgis.PyQt.QtCore import QProcess, QProcessEnvironment

from .run import stop_if_cancelled

SETTING = "TOPOSMOOTH_COMMAND"
POLL_MILLISECONDS = 50
GRACE_MILLISECONDS = 3000

# GDAL's bar, "0...10...20..": each dot is 2.5%. It ends in "done." or "done in 00:00:08."
BAR = re.compile(r"(?:\d+\.{3})*(\d+)(\.{0,3})(?: - done.*)?")

# QGIS sets such variables for its own GDAL and PROJ, and the command may be built on others.
LIBRARY_SETTINGS = ("GDAL_", "OGR_", "CPL_", "PROJ_")


def configured() -> Optional[str]:
    """The setting, or else the command in PATH if there is one."""
    return str(ProcessingConfig.getSetting(SETTING) or "") or shutil.which("toposmooth")


def find(purpose: str = "This plugin") -> str:
    """The path of the command. Without one, the error says what it was needed for."""
    chosen = configured()
    path = chosen and shutil.which(chosen)
    if path:
        return path
    cause = (f"The toposmooth command is set to '{chosen}', which is not a program." if chosen
             else f"{purpose} needs the toposmooth command, which was not found on PATH.")
    raise QgsProcessingException(
        f"{cause} It is installed apart from this plugin: see its README. Give its path under "
        "Settings > Options > Processing > Providers > toposmooth.")


def environment() -> QProcessEnvironment:
    variables = QProcessEnvironment.systemEnvironment()
    for name in variables.keys():
        if name.startswith(LIBRARY_SETTINGS):
            variables.remove(name)
    return variables


def follow(process: QProcess, feedback: QgsProcessingFeedback) -> str:
    """Waits for the end, and returns the standard output without the bar."""
    output = b""
    while process.state() != QProcess.ProcessState.NotRunning:
        stop_if_cancelled(feedback)
        process.waitForFinished(POLL_MILLISECONDS)
        output += process.readAllStandardOutput().data()
        bar = BAR.match(output.decode(errors="replace"))
        if bar:
            feedback.setProgress(int(bar[1]) + 2.5 * len(bar[2]))
    output += process.readAllStandardOutput().data()
    return "\n".join(line for line in output.decode(errors="replace").splitlines()
                     if not BAR.fullmatch(line))


def end(process: QProcess) -> None:
    """SIGTERM first, so that the command can end its helper and clean up."""
    for signal in (process.terminate, process.kill):
        if process.state() != QProcess.ProcessState.NotRunning:
            signal()
            process.waitForFinished(GRACE_MILLISECONDS)


def execute(arguments: List[str], feedback: QgsProcessingFeedback) -> Tuple[bool, str, str]:
    """Returns whether the command succeeded, its summary, and its warnings or its error."""
    program = find()
    feedback.pushCommandInfo(" ".join(map(shlex.quote, [program, *arguments])))
    process = QProcess()
    process.setProcessEnvironment(environment())
    process.start(program, ["-progress", *arguments])
    if not process.waitForStarted():
        raise QgsProcessingException(f"{program} did not start: {process.errorString()}")
    try:
        summary = follow(process, feedback)
    finally:
        end(process)
    messages = process.readAllStandardError().data().decode(errors="replace").strip()
    if process.exitStatus() != QProcess.ExitStatus.NormalExit:
        return False, summary, f"{program} was killed or crashed. {messages}".strip()
    if process.exitCode() != 0:
        return False, summary, messages or f"{program} failed with status {process.exitCode()}."
    return True, summary, messages
