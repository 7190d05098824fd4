import zipfile

import numpy as np
import pytest

import relay
from formulas import InputError
from relay.reading.terrain.srtm import cut
from relay.reading.terrain.tables import read_profile
from tests.path.hops import figures
from tests.support import one_hop, run

SITES = {"tx": {"latitude": -1.8, "longitude": -78.3}, "rx": {"latitude": -1.6, "longitude": -77.9}}


def slope(latitude, longitude):
    """A plane that is a whole number of metres at each post."""
    return 1200 * (latitude + 2) + 2400 * (longitude + 79)


def tile(west):
    latitude, longitude = np.meshgrid(
        np.linspace(-1, -2, 1201), np.linspace(west, west + 1, 1201), indexing="ij"
    )
    return slope(latitude, longitude).round().astype(">i2")


@pytest.fixture(scope="module")
def tiles(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tiles")
    tile(-79).tofile(folder / "S02W079.hgt")
    with zipfile.ZipFile(folder / "s02w078.SRTMGL3.hgt.zip", "w") as archive:
        archive.writestr("S02W078.hgt", tile(-78).tobytes())
    return folder


def test_a_cut_follows_the_ground_across_two_tiles(tiles):
    ground = cut(tiles, (-1.8, -78.3), (-1.6, -77.9)).ground
    assert ground == pytest.approx(np.linspace(slope(-1.8, -78.3), slope(-1.6, -77.9), len(ground)), abs=0.1)


def test_a_cut_may_end_on_the_edge_of_the_last_tile(tiles):
    assert cut(tiles, (-1.5, -77.5), (-1, -77)).ground[-1] == pytest.approx(slope(-1, -77))


def test_a_missing_tile_is_named(tiles):
    with pytest.raises(InputError, match=r"latitude -0\.99.*S01W079\.hgt"):
        cut(tiles, (-1.1, -78.5), (-0.9, -78.5))


def test_a_void_is_never_sea_level(tmp_path):
    posts = tile(-79)
    posts[600, 600] = -32768
    posts.tofile(tmp_path / "S02W079.hgt")
    with pytest.raises(InputError, match=r"void at latitude -1\.50.*longitude -78\.5"):
        cut(tmp_path, (-1.6, -78.5), (-1.4, -78.5))


def test_half_a_tile_is_refused(tmp_path):
    tile(-79)[:600].tofile(tmp_path / "S02W079.hgt")
    with pytest.raises(InputError, match="not a whole tile"):
        cut(tmp_path, (-1.6, -78.5), (-1.4, -78.5))


def test_the_written_cut_gives_the_budget_that_the_tiles_do(tiles, tmp_path):
    run("profile", tiles, "--from", "1 48 S", -78.3, "--to", -1.6, "77°54' O", "-o", tmp_path / "cut.csv")
    assert read_profile("cut.csv", tmp_path).ground[0] == pytest.approx(slope(-1.8, -78.3))
    direct = figures(one_hop(distance=None, height="10 m", srtm=tiles, **SITES))
    written = figures(one_hop(distance=None, height="10 m", profile=tmp_path / "cut.csv"))
    assert direct["diffraction_loss"] > 10
    assert written["diffraction_loss"] == pytest.approx(direct["diffraction_loss"], abs=0.01)


def test_tiles_need_coordinates(tiles):
    with pytest.raises(relay.DesignError, match=r"tx\.latitude: is missing"):
        relay.budget(one_hop(height="10 m", srtm=tiles))


def test_radials_are_cut_from_the_tiles(tiles):
    hop = figures(one_hop(distance=None, height="100 m", srtm=tiles, radials=4, **SITES))
    # The middle of a radial is 9 km out, and a degree of latitude is 110.58 km here.
    assert hop["radials.1.effective_height"] == pytest.approx(100 - 1200 * 9 / 110.58, abs=0.1)
    assert hop["effective_height"] == pytest.approx(100, abs=0.1)
