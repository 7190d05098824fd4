"""Made-up ground, saved as tiles and GeoTIFFs."""

import numpy as np
import rasterio
from rasterio import Affine, warp

START, END = (-1.56, -78.55), (-1.52, -78.47)


def slope(latitude, longitude):
    """A plane that is a whole number of metres at each post."""
    return 1200 * (latitude + 2) + 2400 * (longitude + 79)


def tile(west):
    latitude, longitude = np.meshgrid(
        np.linspace(-1, -2, 1201), np.linspace(west, west + 1, 1201), indexing="ij"
    )
    return slope(latitude, longitude).round().astype(">i2")


def along(profile, start=START, end=END):
    return np.linspace(slope(*start), slope(*end), len(profile.ground))


def save(path, posts, crs, transform, *, unit=None, scale=1.0, offset=0.0, mask=None, **options):
    bands = posts if posts.ndim == 3 else posts[None]
    count, height, width = bands.shape
    with rasterio.open(
        path, "w", "GTiff", width, height, count, crs, transform, bands.dtype, **options
    ) as out:
        out.write(bands)
        out.scales, out.offsets = [scale] * count, [offset] * count
        if unit:
            out.units = [unit]
        if mask is not None:
            out.write_mask(mask)
    return path


def grid(crs="EPSG:4326", cell=0.001, turn=0, side=300):
    """The slope at the middles of a square of cells round the path, and the square's transform."""
    (x,), (y,) = warp.transform("EPSG:4326", crs, [-78.51], [-1.54])
    transform = Affine.translation(x, y) @ Affine.rotation(turn) @ Affine.scale(cell, -cell)
    transform @= Affine.translation(-side / 2, -side / 2)
    down, across = np.indices((side, side)).reshape(2, -1) + 0.5
    longitude, latitude = np.array(warp.transform(crs, "EPSG:4326", *transform @ (across, down)))
    return slope(latitude, longitude).reshape(side, side), transform


def geotiff(path, change=lambda posts: posts, crs="EPSG:4326", cell=0.001, turn=0, **options):
    posts, transform = grid(crs, cell, turn)
    return save(path, change(posts), crs, transform, **options)
