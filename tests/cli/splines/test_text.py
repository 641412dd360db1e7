"""Names and attributes stay text, whatever is in them."""
import json
import pathlib

from osgeo import gdal, ogr

from datasets import make, rows, zigzags
from readers import SVG, dxf_attributes, features, svg_features, write

TEXTS = [
    "Zürich Ελλάδα 東京 🌊", "quotes \" ' and \\ & &amp; <b>bold</b> ]]> <!-- -->",
    "two\nlines\r\nand\ta tab", "\n  0\nEOF\n", "".join(map(chr, range(1, 32))) + "\x7f\x85",
    "\ufffe\uffff\u2028", "^J ^ \\U+0041 \\M+1 %%c {x} a=b^", "  spaces  ", "", "{", "}",
    "é^\n🌊" * 150, "long " * 20000,
]
LAYER = "a<b>&'c\"/d:é\n^"
FIELD = "na=me <\"é'>\n&"


def texts():
    return make("in.gpkg", zigzags(len(TEXTS)), name=LAYER,
                fields=[ogr.FieldDefn(FIELD, ogr.OFTString)], values=[{FIELD: t} for t in TEXTS])


def test_text_in_json():
    (layer,) = write("json", texts(), "-nln", "plain")["layers"]
    assert layer["name"] == LAYER and layer["fields"] == [{"name": FIELD, "type": "String"}]
    assert [f["attributes"] for f in layer["features"]] == [{FIELD: text} for text in TEXTS]


def test_text_in_dxf():
    entities = write("dxf", texts(), "-nln", "plain").modelspace()
    assert [dxf_attributes(e) for e in entities] == [[("layer", LAYER), (FIELD, t)] for t in TEXTS]
    for entity in entities:
        assert sum(2 * len(str(tag.value)) + 4 for tag in entity.get_xdata("TOPOSMOOTH")) < 16383
    gdal.SetConfigOption("DXF_ENCODING", "UTF-8")
    names = [row.fields["Layer"] for row in rows("splines.dxf")]
    gdal.SetConfigOption("DXF_ENCODING", None)
    assert names == [e.dxf.layer for e in entities] == ["a_b_&'c__d_é__"] * len(TEXTS)


def test_text_in_svg():
    root = write("svg", texts(), "-nln", "plain")
    assert {e.tag for e in root.iter()} == {SVG + t for t in "svg style g title path".split()}
    assert root.find(f"{SVG}g").get("data-layer") == LAYER
    groups = svg_features(root)
    assert [json.loads(g.get("data-attributes")) for g in groups] == [{FIELD: t} for t in TEXTS]
    titles = [g.find(f"{SVG}title").text for g in groups]
    assert titles[:4] == [f"{LAYER} {i + 1}\n{FIELD}: {TEXTS[i]}" for i in range(4)]
    assert "\u2401\u2402" in titles[4]


def test_dxf_layer_names_stay_apart():
    names = ["a:b", "A;B", "0", "é" * 300, "é" * 301]
    for i, name in enumerate(names):
        make("in.gpkg", [zigzags(5)[i]], name=name)
    drawing = write("dxf", "in.gpkg")
    given = {dxf_attributes(e)[0][1]: e.dxf.layer for e in drawing.modelspace()}
    assert set(given) == set(names) and len({n.lower() for n in given.values()} - {"0"}) == 5
    assert all(n in drawing.layers and len(n.encode()) <= 255 for n in given.values())


def test_each_type_of_value():
    values = {"int": -3, "big": 2 ** 62 + 1, "real": 0.1 + 0.2, "yes": True, "nothing": None,
              "day": "2020-02-29", "time": "23:59:01", "when": "2020-02-29T01:02:03.250-03:30",
              "ints": [1, 2], "bigs": [2 ** 40], "reals": [0.5, 1e300], "words": ["a", "b\n"]}
    line = {"type": "LineString", "coordinates": [[1000, 0], [1005, 4], [1009, 0]]}
    pathlib.Path("in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": values, "geometry": line},
        {"type": "Feature", "properties": {"real": float("-inf")}, "geometry": None}]}))
    expected = [values, {"real": "-Infinity"}]
    assert [f["attributes"] for f in features(write("json", "in.geojson"))] == expected
    groups = svg_features(write("svg", "in.geojson"))
    assert [json.loads(g.get("data-attributes")) for g in groups] == expected
    pairs = dxf_attributes(write("dxf", "in.geojson").modelspace()[0])[1:]
    assert {name: text if isinstance(values[name], str) else text and json.loads(text)
            for name, text in pairs} == values


def test_bytes_that_are_not_utf8_are_taken_as_latin1():
    raw = b"caf\xe9 \xed\xa0\x80 \xc0\xaf \xf8\x88\x80\x80 \xe2\x82"
    pathlib.Path("in.csv").write_bytes(b'WKT,name\n"LINESTRING (0 0,5 4,9 0)",' + raw + b"\n")
    expected = {"name": raw.decode("latin-1")}
    (layer,) = write("json", "in.csv")["layers"]
    assert layer["features"][0]["attributes"] == expected and len(layer["fields"]) == 1
    assert dict(dxf_attributes(write("dxf", "in.csv").modelspace()[0])[1:]) == expected
    assert json.loads(svg_features(write("svg", "in.csv"))[0].get("data-attributes")) == expected
