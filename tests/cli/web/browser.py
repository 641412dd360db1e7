"""A page in Chromium, with the methods of Playwright's: page.keyboard.press("1")."""
import base64
import json
import pathlib
import shutil
import subprocess

import numpy as np
from osgeo import gdal


class Method:
    def __init__(self, process, names):
        self.process, self.names = process, names

    def __getattr__(self, name):
        return Method(self.process, [*self.names, name])

    def __call__(self, *values):
        print(json.dumps([self.names, values]), file=self.process.stdin, flush=True)
        answer = json.loads(self.process.stdout.readline())
        assert "error" not in answer, answer["error"]
        return answer.get("value")


class Page(Method):
    def __init__(self):
        command = ["node", pathlib.Path(__file__).with_suffix(".cjs"), shutil.which("chromium")]
        super().__init__(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                          text=True), [])

    def quit(self):
        self.process.communicate()

    def load(self, path, view=None, width=900, height=500, **options):
        """`view` is the x and y of the centre, and the pixels in a unit."""
        address = pathlib.Path(path).resolve().as_uri()
        address += "#" + "/".join(map(str, view)) if view else ""
        self.open(address, {"viewport": {"width": width, "height": height}, **options})

    def rest(self):
        self.waitForSelector("#map:not([aria-busy])")

    def view(self):
        self.rest()
        return [float(word) for word in self.url().split("#")[1].split("/")]

    def size(self):
        return self.evaluate("(map => [map.clientWidth, map.clientHeight])"
                             "(document.getElementById('map'))")

    def pixels(self):
        """The screen as rows of red, green and blue."""
        self.rest()
        gdal.FileFromMemBuffer("/vsimem/screen.png", base64.b64decode(self.screenshot()))
        image = gdal.Open("/vsimem/screen.png")
        bands = np.frombuffer(image.ReadRaster(band_list=[1, 2, 3]), np.uint8)
        return bands.reshape(3, image.RasterYSize, -1).transpose(1, 2, 0).astype(int)
