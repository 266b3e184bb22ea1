#!/usr/bin/python3
"""Makes jacksboro.tif from Matplotlib's sample data.

Needs Debian's python-matplotlib-data, python3-numpy and python3-gdal.
"""

from pathlib import Path

import numpy
from osgeo import gdal

SOURCE: str = "/usr/share/matplotlib/mpl-data/sample_data/jacksboro_fault_dem.npz"
CELL_DEGREES: float = 3 / 3600
WEST: float = -84.41375
NORTH: float = 36.7325 + CELL_DEGREES / 2


def main() -> None:
    gdal.UseExceptions()
    heights = numpy.load(SOURCE)["elevation"]
    rows, columns = heights.shape
    target = str(Path(__file__).with_name("jacksboro.tif"))
    raster = gdal.GetDriverByName("GTiff").Create(
        target, columns, rows, 1, gdal.GDT_Int16, ["COMPRESS=DEFLATE", "PREDICTOR=2"]
    )
    raster.SetGeoTransform((WEST, CELL_DEGREES, 0, NORTH, 0, -CELL_DEGREES))
    raster.SetProjection("EPSG:4326")
    raster.GetRasterBand(1).SetUnitType("m")
    raster.GetRasterBand(1).WriteArray(heights)


if __name__ == "__main__":
    main()
