"""Every style still looks as it did. After a change that is meant, run `make references`."""

import pytest
from references import (
    FAST_NAMES,
    FOLDER,
    IN_PACKAGE,
    MOST_CHANGED,
    NAMES,
    changed_share,
    drawn,
    matches_coarsely,
    stored,
)

from npr._frame.scenes.batches import draws_on_cpu
from npr._gpu import graph


@pytest.mark.parametrize("name", NAMES)
def test_picture(name):
    if draws_on_cpu():
        assert changed_share(stored(name), drawn(name)) <= MOST_CHANGED
    else:
        assert matches_coarsely(name)


@pytest.mark.parametrize("name", FAST_NAMES)
def test_fast_picture(name):
    """These leave filtering to the driver."""
    assert matches_coarsely(name)


def test_no_picture_is_left_over():
    found = {path.stem for own in (FOLDER, IN_PACKAGE) for path in own.glob("*.png")}
    assert found == {*NAMES, *FAST_NAMES}


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES + FAST_NAMES)
def test_picture_as_a_gpu_would_draw_it(name, monkeypatch):
    """OpenGL draws the triangles, every pass covers the page, and no shader is rewritten."""
    monkeypatch.setenv("NPR_RASTER", "gl")
    monkeypatch.setattr(graph, "is_software", lambda: False)
    monkeypatch.setattr(graph, "_compiled", graph._compiled.__wrapped__)
    assert matches_coarsely(name)
