"""Runs of the command on small layers, with their zones."""
import csv
from collections import namedtuple

from command import SAMPLES, report
from layers import Layer

Run = namedtuple("Run", "report output zones")

# Parts of the samples: free rings, crowded lines, a network and a coverage.
PARTS = {
    "coast": ("FID >= 200 AND FID < 280", 200),
    "contours": ("FID < 25", 70),
    "rivers": ("FID < 6", 600),
    "elevation_classes": ("FID < 25", 120),
}


def write_wkt(*shapes):
    with open("in.csv", "w", newline="") as file:
        csv.writer(file).writerows([("id", "WKT"), *enumerate(shapes)])
    return "in.csv"


def draw(source, *options):
    figures = report("-overwrite", "-zone", "zones.gpkg", "-nln", "out", *options, "out.gpkg",
                     source)
    return Run(figures, Layer("out.gpkg"), Layer("zones.gpkg"))


def draw_sample(name, *options):
    where, tolerance = PARTS[name]
    return draw(SAMPLES / f"{name}.shp", "-where", where, "-tolerance", tolerance, *options)
