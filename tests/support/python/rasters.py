"""Seeded rasters of classes, polygonized by GDAL."""
import numpy as np
from osgeo import gdal, ogr


def classes(size=60, grain=3.0, count=4, seed=1):
    """Patches that are about `grain` cells across, in classes of equal area."""
    noise = np.random.default_rng(seed).normal(size=(count, size, size))
    waves = np.fft.fftfreq(size)
    blur = np.exp(-(np.pi * grain) ** 2 * (waves[:, None] ** 2 + waves ** 2) / 2)
    return np.fft.ifft2(np.fft.fft2(noise) * blur).real.argmax(axis=0) + 1


def polygonize(cells, origin, across, down):
    """The WKT and the class of each patch. A cell's sides are the complex numbers `across` and
    `down`, and class 0 is no data."""
    raster = gdal.GetDriverByName("MEM").Create("", cells.shape[1], cells.shape[0])
    raster.SetGeoTransform([origin.real, across.real, down.real,
                            origin.imag, across.imag, down.imag])
    band = raster.GetRasterBand(1)
    band.WriteRaster(0, 0, cells.shape[1], cells.shape[0], cells.astype(np.uint8).tobytes())
    dataset = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = dataset.CreateLayer("patches")
    layer.CreateField(ogr.FieldDefn("class", ogr.OFTInteger))
    gdal.Polygonize(band, band, layer, 0)
    patches = [(row.geometry().ExportToIsoWkt(), row["class"]) for row in layer]
    return [wkt for wkt, _ in patches], np.array([kind for _, kind in patches])
