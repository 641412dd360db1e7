"""What becomes of distance and topology when GDAL and PostGIS stroke the output of -as arcs.

Prints a Markdown table. Needs python3-gdal, python3-shapely, python3-scipy, and PostGIS for the
server that pg_virtualenv starts.
"""
import argparse
import subprocess
import tempfile
from pathlib import Path

from osgeo import ogr
from shapely import wkb

from topology import Shape, Topology, largest_distance

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = {"coast": 200, "rivers": 600, "lakes": 600, "contours": 70, "elevation_classes": 120,
           "provinces": 3000}

# Both take 32 chords to a quarter circle. Flag 1 spreads them evenly, so that direction is moot.
POSTGIS_CALLS = {"PostGIS": "ST_CurveToLine(g)",
                 "PostGIS, symmetric": "ST_CurveToLine(g, 32, 0, 1)"}


def read(path: Path) -> list[ogr.Geometry]:
    source = ogr.Open(str(path))
    return [feature.GetGeometryRef().Clone() for feature in source.GetLayer(0)]


def stroke_with_gdal(geometries: list[ogr.Geometry]) -> list[Shape]:
    return [wkb.loads(bytes(g.GetLinearGeometry().ExportToWkb())) for g in geometries]


def stroke_with_postgis(geometries: list[ogr.Geometry], folder: Path) -> dict[str, list[Shape]]:
    rows = "".join(f"{i}\t{g.ExportToIsoWkb().hex()}\n" for i, g in enumerate(geometries))
    script = ("CREATE EXTENSION postgis; CREATE TABLE arcs (i integer, g geometry);\n"
              f"COPY arcs FROM STDIN;\n{rows}\\.\n")
    for number, call in enumerate(POSTGIS_CALLS.values()):
        script += f"\\copy (SELECT {call} FROM arcs ORDER BY i) TO {number}.hex\n"
    (folder / "stroke.sql").write_text(script)
    subprocess.run(["pg_virtualenv", "-t", "psql", "-qX", "-v", "ON_ERROR_STOP=1", "-f",
                    "stroke.sql"], cwd=folder, stdout=subprocess.DEVNULL, check=True)
    return {name: [wkb.loads(row, hex=True)
                   for row in (folder / f"{number}.hex").read_text().split()]
            for number, name in enumerate(POSTGIS_CALLS)}


def print_layer(toposmooth: str, source: Path, tolerance: float) -> None:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "arcs.gpkg")
        subprocess.run([toposmooth, "-q", "-as", "arcs", "-tolerance", str(tolerance), output,
                        source], check=True)
        arcs = read(output)
        stroked = {"GDAL": stroke_with_gdal(arcs), **stroke_with_postgis(arcs, Path(folder))}
    given = stroke_with_gdal(read(source))
    before = Topology.of(given)
    for name, shapes in stroked.items():
        after = Topology.of(shapes)
        distance = largest_distance(given, shapes, tolerance) / tolerance
        print(f"| {source.stem} | {tolerance:g} | {name} | {distance:.3f} "
              f"| {len(before.sound - after.sound)} | {len(before.contacts ^ after.contacts)} "
              f"| {after.faces - before.faces:+,} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--toposmooth", default=str(ROOT / "build" / "toposmooth"))
    parser.add_argument("--layer", nargs=2, action="append", metavar=("FILE", "TOLERANCE"),
                        help="may be repeated; default: the layers in sample_shapefiles")
    options = parser.parse_args()
    samples = [(ROOT / "sample_shapefiles" / f"{name}.shp", d) for name, d in SAMPLES.items()]
    ogr.UseExceptions()
    print("| Layer | Tolerance | Stroked by | Distance | Spoilt | Contacts | Faces |")
    print("|---|--:|---|--:|--:|--:|--:|")
    for path, tolerance in options.layer or samples:
        print_layer(options.toposmooth, Path(path), float(tolerance))


if __name__ == "__main__":
    main()
