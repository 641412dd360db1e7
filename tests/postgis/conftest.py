import os
import subprocess

import pytest

from server import ROOT, Session

SETTINGS = ("PATH", "PGHOST", "PGUSER", "PGDATABASE")


@pytest.fixture(scope="session", autouse=True)
def server():
    """It lives until the shell inside meets the end of its input. PG* variables lead to it."""
    command = [ROOT / "scripts/with-postgis", os.environ["BUILD"], "sh", "-c",
               f"printenv {' '.join(SETTINGS)}; cat"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as process:
        values = {name: process.stdout.readline().rstrip("\n") for name in SETTINGS}
        if not all(values.values()):
            pytest.exit("the server did not start", process.wait())
        for name in [name for name in os.environ if name.startswith("PG")]:
            del os.environ[name]
        os.environ.update(values)
        with Session() as session:
            session.run("CREATE EXTENSION toposmooth CASCADE")
        yield
        process.communicate()


@pytest.fixture(scope="module")
def db(server):
    with Session() as session:
        yield session
