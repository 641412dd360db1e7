"""A session with the test server, and some layers."""
from pathlib import Path

import psycopg2
import pytest

ROOT = Path(__file__).resolve().parents[2]
ZIGZAG = "LINESTRING(0 0,10 8,20 0,30 8,40 0)"
# Two polygons on either side of that line.
COVERAGE = ["POLYGON((0 0,10 8,20 0,30 8,40 0,40 30,0 30,0 0))",
            "POLYGON((0 0,0 -30,40 -30,40 0,30 8,20 0,10 8,0 0))"]
# A FROM item over the parameter's texts, with the columns geom and id, which counts from 1.
ROWS = "unnest(%s::geometry[]) WITH ORDINALITY AS layer(geom, id)"


class Session:
    def __init__(self, **settings):
        self.connection = psycopg2.connect(**settings)
        self.connection.autocommit = True
        self.pid = self.connection.get_backend_pid()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.connection.close()

    def run(self, query, *values):
        self.connection.notices.clear()
        with self.connection.cursor() as cursor:
            cursor.execute(query, values or None)
            return cursor.fetchall() if cursor.description else None

    def column(self, query, *values):
        return [row[0] for row in self.run(query, *values)]

    def value(self, query, *values):
        (value,) = self.column(query, *values)
        return value

    def error(self, sqlstate, query, *values):
        """The text of the error that the query must raise."""
        with pytest.raises(psycopg2.Error) as caught:
            self.run(query, *values)
        assert caught.value.pgcode == sqlstate, caught.value
        return str(caught.value)

    def smooth(self, layer, tolerance, options=""):
        """Hexadecimal EWKB for each geometry of the layer."""
        return self.column(f"SELECT ST_TopoSmooth(geom, %s, %s) OVER () FROM {ROWS} ORDER BY id",
                           tolerance, options, layer)

    def holds(self, condition, **geometries):
        names = ", ".join(f"%s::geometry AS {name}" for name in geometries)
        return self.value(f"SELECT {condition} FROM (SELECT {names}) AS given",
                          *geometries.values())

    @property
    def notices(self):
        return "".join(self.connection.notices)
