"""ALTER EXTENSION UPDATE from each earlier release, whose script is kept in fixtures/."""
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from server import ZIGZAG, Session

SCRIPTS = sorted(Path(__file__).with_name("fixtures").glob("toposmooth--*.sql"))
VERSION = "SELECT extversion FROM pg_extension WHERE extname = 'toposmooth'"
# Everything that belongs to the extension, with the definition and comment of each function.
MEMBERS = """
    SELECT pg_describe_object(classid, objid, 0), pg_get_functiondef(objid),
           obj_description(objid, 'pg_proc')
    FROM pg_depend JOIN pg_extension ON refobjid = pg_extension.oid
    WHERE refclassid = 'pg_extension'::regclass AND extname = 'toposmooth' ORDER BY 1"""


def test_the_extension_has_the_version_of_the_command(db):
    words = subprocess.check_output([os.environ["TOPOSMOOTH"], "--version"], text=True).split()
    assert db.value(VERSION) == words[1]


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_an_update_keeps_what_uses_the_extension_and_equals_a_new_install(db, script):
    release = script.stem.split("--")[1]
    shared = db.value("SELECT setting FROM pg_config WHERE name = 'SHAREDIR'")
    installed = Path(shutil.copy(script, Path(shared, "extension")))
    installed.chmod(0o644)
    db.run(f'CREATE DATABASE "{release}"')
    with Session(dbname=release) as old:
        old.run("CREATE EXTENSION toposmooth VERSION %s CASCADE", release)
        installed.unlink()  # as a package upgrade does
        old.run("""
            CREATE TABLE rivers (geom geometry, alone geometry
                GENERATED ALWAYS AS (ST_TopoSmoothGeometry(geom, 2)) STORED);
            INSERT INTO rivers VALUES (%s);
            CREATE VIEW smooth AS SELECT alone, ST_TopoSmooth(geom, 2) OVER () FROM rivers
            """, ZIGZAG)
        expected = [tuple(db.smooth([ZIGZAG], 2) * 2)]
        assert old.value(VERSION) == release != db.value(VERSION)
        assert old.run("TABLE smooth") == expected

        old.run("ALTER EXTENSION toposmooth UPDATE")
        assert old.value(VERSION) == db.value(VERSION)
        assert old.run(MEMBERS) == db.run(MEMBERS) != []
        assert old.run("TABLE smooth") == expected
