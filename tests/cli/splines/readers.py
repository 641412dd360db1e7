"""Reading spline files as docs/splines.md says, with scipy, ezdxf and expat."""
import json
import pathlib
import re
from xml.etree import ElementTree

import ezdxf
import numpy as np
from scipy.interpolate import BSpline

from command import succeed

SVG = "{http://www.w3.org/2000/svg}"


def write(extension, source, *options):
    name = f"splines.{extension}"
    succeed("-overwrite", "-splines", name, *options, "out.gpkg", source)
    return {"json": read_json, "dxf": read_dxf, "svg": read_svg}[extension](name)


def read_json(name):
    def refuse(word):
        raise ValueError(f"{word} is not JSON")
    return json.loads(pathlib.Path(name).read_text(encoding="utf-8"), parse_constant=refuse)


def curve(spline):
    return BSpline(spline["knots"], spline["control_points"], spline["degree"])


def breaks(b):
    return b.t[b.k:len(b.t) - b.k]


def sample(b, per_span=16):
    if b.k == 1:
        return b.c
    t = breaks(b)
    points = b(np.interp(np.arange((len(t) - 1) * per_span + 1) / per_span, range(len(t)), t))
    is_clamped = b.t[0] == t[0]
    points[[0, -1]] = b.c[[0, -1]] if is_clamped else points[0]
    return points


def chain(document, path):
    """The path's splines in order, each with 1 or -1 for its direction."""
    for reference in path["edges"]:
        step = 1 if reference >= 0 else -1
        edge = document["edges"][reference if reference >= 0 else -1 - reference]
        yield from ((curve(spline), step) for spline in edge["splines"][::step])


def points_along(document, path, per_span=16):
    pieces = [sample(b, per_span)[::step] for b, step in chain(document, path)]
    for before, after in zip(pieces, pieces[1:]):
        assert (before[-1] == after[0]).all()
    return np.vstack([pieces[0][:1], *(piece[1:] for piece in pieces)])


def paths(geometry):
    if geometry and "parts" in geometry:
        return [path for part in geometry["parts"] for path in paths(part)]
    return [geometry] if geometry else []


def features(document):
    return [feature for layer in document["layers"] for feature in layer["features"]]


def all_paths(document):
    return [path for f in features(document) for g in f["geometries"] for path in paths(g)]


def splines(document):
    return [spline for edge in document["edges"] for spline in edge["splines"]]


def read_dxf(name):
    drawing = ezdxf.readfile(name)
    auditor = drawing.audit()
    assert not auditor.errors and not auditor.fixes
    return drawing


def dxf_unescape(text):
    return re.sub(r"\\U\+([0-9A-F]{4})", lambda m: chr(int(m[1], 16)),
                  ezdxf.tools.text.caret_decode(text))


def dxf_pairs(tags, brace_code):
    """The (name, value) between each pair of braces."""
    pairs, text = [], ""
    for code, value in tags:
        if code != brace_code:
            text += str(value)
            assert len(str(value).encode()) <= 255
            continue
        name, equals, rest = text.partition("=")
        if value == "}":
            pairs.append((dxf_unescape(name), dxf_unescape(rest) if equals else None))
        text = ""
    return pairs


def dxf_attributes(entity):
    tags = entity.get_xdata("TOPOSMOOTH")
    if tags[-1].code == 1005:
        return dxf_pairs(entity.doc.entitydb[tags[-1].value].tags, 2)
    return dxf_pairs(tags, 1002)


def read_svg(name):
    return ElementTree.parse(name).getroot()


def svg_features(root):
    return root.findall(f"{SVG}g/{SVG}g")


def svg_to_map(root, page):
    left, top, scale = (float(root.get(f"data-{key}")) for key in ("left", "top", "scale"))
    return np.array([left, top]) + np.array(page, float) * [1, -1] / scale


def svg_subpaths(root):
    """Each line or ring as a list of (command, points on the page)."""
    return [[(command, [tuple(map(float, pair.split(","))) for pair in rest.split()])
             for command, rest in re.findall(r"([MCLZ])([^MCLZ]*)", text)]
            for element in root.iter(f"{SVG}path")
            for text in re.findall(r"M[^M]*", element.get("d"))]
