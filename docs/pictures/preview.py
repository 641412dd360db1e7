"""Takes preview.png in Chromium, from what the command writes. usage: preview.py TOPOSMOOTH"""
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
LAKES = HERE.parents[1] / "sample_shapefiles" / "lakes.shp"
VIEW = "552000/6934000/0.014"  # x, y, and pixels to a metre
FLAGS = ["--headless", "--disable-gpu", "--disable-background-networking", "--disable-quic",
         "--disable-component-update", "--disable-sync", "--no-first-run",
         "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1000,640"]

with tempfile.TemporaryDirectory() as folder:
    page = Path(folder) / "lakes.html"
    subprocess.run([sys.argv[1], "-q", "-tolerance", "600", "-preview", page,
                    page.with_suffix(".gpkg"), LAKES], check=True)
    subprocess.run(["chromium", *FLAGS, *(["--no-sandbox"] if os.geteuid() == 0 else []),
                    f"--user-data-dir={folder}", f"--screenshot={HERE / 'preview.png'}",
                    f"{page.as_uri()}#{VIEW}"], check=True)
