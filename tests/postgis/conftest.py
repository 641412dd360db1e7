import os
import subprocess

import pytest

from server import ROOT, Session

SETTINGS = ("PGHOST", "PGPORT", "PGUSER", "PGPASSWORD", "PGDATABASE", "PGVERSION")


@pytest.fixture(scope="session", autouse=True)
def server():
    """It lives until the shell inside meets the end of its input. PG* variables lead to it."""
    words = " ".join(f"${name}" for name in SETTINGS)
    command = [ROOT / "scripts/with-postgis", os.environ["BUILD"], "sh", "-c",
               f'echo "ready {words}"; cat']
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as process:
        values = next(line for line in process.stdout if line.startswith("ready ")).split()[1:]
        os.environ.update(zip(SETTINGS, values))
        with Session() as session:
            session.run("CREATE EXTENSION toposmooth CASCADE")
        yield
        process.communicate()


@pytest.fixture(scope="module")
def db(server):
    with Session() as session:
        yield session
