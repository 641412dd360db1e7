"""A database as DST, on a throw-away PostgreSQL server."""
import glob
import shutil
import subprocess

import pytest
from osgeo import ogr

from command import fail, succeed
from datasets import is_smoothed, make, rows, zigzags

SETTINGS = {"PGHOST": "host", "PGPORT": "port", "PGUSER": "user", "PGPASSWORD": "password"}

pytestmark = pytest.mark.skipif(
    not (shutil.which("pg_virtualenv") and glob.glob("/usr/lib/postgresql/*/bin/initdb")
         and ogr.GetDriverByName("PostgreSQL")),
    reason="needs pg_virtualenv and a PostgreSQL server")


@pytest.fixture(scope="module")
def database():
    """The server lives until the shell inside pg_virtualenv meets the end of its input."""
    words = " ".join(f"{key}=${name}" for name, key in SETTINGS.items())
    command = ["pg_virtualenv", "-t", "sh", "-c", f'echo "PG:dbname=postgres {words}"; cat']
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as server:
        yield next(line.strip() for line in server.stdout if line.startswith("PG:"))
        server.communicate()


def test_a_table_is_replaced_only_with_overwrite(database):
    summary = succeed("-nln", "coast", database, make("old.shp", zigzags(1))).stdout
    assert "password" not in summary
    assert "-overwrite" in fail("-nln", "coast", database, make("in.shp"))
    succeed("-overwrite", "-nln", "coast", database, "in.shp")
    assert len(rows(database, "coast")) == 3 and is_smoothed(database, "coast")
    assert "may be the source" in fail("-overwrite", database, database, "coast")


def test_append_adds_all_rows_or_none(database):
    text = [ogr.FieldDefn("n")]
    succeed("-nln", "grown", database, make("old.shp"))
    succeed("-append", "-nln", "grown", database, "old.shp")
    assert len(rows(database, "grown")) == 6
    make("in.shp", fields=text, values=[{"n": n} for n in ("7", "-1", "8")])
    ogr.Open(database, 1).ExecuteSQL("ALTER TABLE grown ADD CHECK (n >= 0)")
    assert "check" in fail("-append", "-gt", 1, "-nln", "grown", database, "in.shp")
    assert len(rows(database, "grown")) == 6
    succeed("-append", "-skipfailures", "-nln", "grown", database, "in.shp")
    assert [row.fields["n"] for row in rows(database, "grown")[6:]] == [7, 8]


@pytest.mark.parametrize("name, table", [("plain", "plain"), ("To-Launder", "to_launder")])
def test_a_refused_row_leaves_the_old_table(database, name, table):
    succeed("-nln", name, database, make("old.shp", zigzags(1)))
    make("in.shp", fields=[ogr.FieldDefn("n")], values=[{"n": "no number"}] * 3)
    assert "no number" in fail("-overwrite", "-nln", name, "-lco", "COLUMN_TYPES=n=integer",
                               database, "in.shp")
    assert len(rows(database, table)) == 1
