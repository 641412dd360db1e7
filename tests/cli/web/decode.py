"""TopoJSON and vector tiles as topojson-client, d3, Mapbox's decoder and pmtiles read them."""
import base64
import contextlib
import json
import pathlib
import sqlite3
import subprocess
import types

import numpy as np
from shapely import geometry

HALF_WORLD = np.pi * 6378137


def decode(*arguments, text=""):
    command = ["node", pathlib.Path(__file__).with_suffix(".cjs"), *arguments]
    return json.loads(subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True,
                                     check=True).stdout)


def topojson(path):
    """For each object: its features as GeoJSON, their areas by d3, and their neighbours."""
    objects = decode("topojson", path)
    return {name: types.SimpleNamespace(**found) for name, found in objects.items()}


def stored_tiles(path):
    if pathlib.Path(path).is_dir():
        return [(int(file.parts[-3]), int(file.parts[-2]), int(file.stem), file.read_bytes())
                for file in sorted(pathlib.Path(path).glob("*/*/*"))]
    with contextlib.closing(sqlite3.connect(path)) as database:
        return database.execute("SELECT zoom_level, tile_column, (1 << zoom_level) - 1 - tile_row, "
                                "tile_data FROM tiles ORDER BY 1, 2, 3").fetchall()


class Piece(types.SimpleNamespace):
    """What one tile has of a feature. Its shape is in steps, from the world's north-west."""

    def __init__(self, found):
        super().__init__(**found)
        corner = np.array([self.x, self.y]) * self.extent
        self.tile = geometry.box(*corner, *corner + self.extent)
        if self.type == 3:
            self.shape = geometry.MultiPolygon(
                [(shell + corner, [hole + corner for hole in holes])
                 for shell, *holes in self.parts])
        elif self.type == 2:
            self.shape = geometry.MultiLineString([line + corner for line in self.parts])
        else:
            self.shape = geometry.MultiPoint(np.concatenate(self.parts) + corner)


def tiles(path):
    if str(path).endswith(".pmtiles"):
        return [Piece(found) for found in decode("pmtiles", path)]
    listed = [(*place, base64.b64encode(data).decode()) for *place, data in stored_tiles(path)]
    return [Piece(found) for found in decode("tiles", text=json.dumps(listed))]


def steps_of_lonlat(zoom, extent=4096):
    """A function for shapely.ops.transform, into the steps of a zoom."""
    def convert(longitude, latitude):
        north = np.log(np.tan(np.pi / 4 + np.radians(np.clip(latitude, -89, 89)) / 2)) / np.pi
        half = extent * 2 ** zoom / 2
        return (1 + np.array(longitude) / 180) * half, (1 - north) * half
    return convert
