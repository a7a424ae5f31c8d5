"""The squares that a pass is drawn over, against NumPy."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage

from npr._gpu import graph, job
from npr._gpu.graph import TILE

WHITE = graph.upload(np.full((1, 1, 4), 255), "rgba8")
pytestmark = pytest.mark.usefixtures("without_gpu")  # which draws every pass over the whole page


def in_blocks(mask, side):
    """Whether any of each square of `side` is set."""
    mask = np.pad(mask, [(0, -length % side) for length in mask.shape])
    return mask.reshape(len(mask) // side, side, -1, side).any(axis=(1, 3))


def tiles_of(covered):
    down, across = in_blocks(covered, TILE).shape
    bits = np.pad(covered, [(0, -length % TILE) for length in covered.shape])
    bits = bits.reshape(down, TILE, across, TILE).swapaxes(1, 2).reshape(down, across, -1)
    tiles = np.zeros((down, across, 3), np.uint16)
    tiles[..., graph.COVERED] = bits @ (1 << np.arange(TILE**2))
    return tiles.reshape(down, -1)


def drawn(size, within, gate=None):
    draw = graph.Draw("frame/resize.frag", {"image": WHITE, "page_size": size}, within=within)
    (texture,) = graph.Pass(size, ["rgba8"], [draw.gated(gate) if gate else draw]).outputs()
    return job.read([(texture, 1)])[0][..., 0] > 0


def scattered(seed, width, height):
    """Specks, and one broad block, whose tiles are merged."""
    random = np.random.default_rng(seed)
    covered = random.random((height, width)) < 0.002
    (top, bottom), (left, right) = (np.sort(random.integers(0, n, 2)) for n in covered.shape)
    covered[top:bottom, left:right] = True
    return covered


PAGES = st.tuples(
    st.integers(0, 99), st.sampled_from([3, 70, 255, 256, 259, 530]), st.integers(1, 150)
)


@settings(max_examples=60)
@given(PAGES, st.integers(0, 14), st.integers(0, 14), st.integers(1, 5))
def test_a_region_covers_the_tiles_that_its_margins_reach_and_no_more(page, across, down, cell):
    covered = scattered(*page)
    size = graph.size_in_cells(page[1:], cell)
    found = drawn(size, graph.Region(tiles_of(covered)).grown(across, down).in_cells(cell))
    reached = ndimage.maximum_filter(covered, (2 * down + 1, 2 * across + 1), mode="constant")
    expected = in_blocks(reached, TILE * cell).repeat(TILE, 0).repeat(TILE, 1)
    assert (found == expected[: size[1], : size[0]]).all()


@given(PAGES)
def test_a_gate_keeps_its_open_tiles_and_drops_those_far_from_them(page):
    is_open, size = in_blocks(scattered(*page), TILE), page[1:]
    gate = graph.upload(np.dstack([is_open * 255] * 4), "rgba8")
    everywhere = graph.Region(tiles_of(np.ones(size[::-1], bool)))
    found = in_blocks(drawn(size, everywhere, gate), TILE)
    assert found[is_open].all()
    assert not found[~ndimage.maximum_filter(is_open, 5)].any()
