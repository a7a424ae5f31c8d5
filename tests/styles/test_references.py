"""Every style still looks as it did. After a change that is meant, run `make references`."""

import pytest
from references import FOLDER, IN_PACKAGE, MOST_CHANGED, NAMES, changed_share, drawn, stored

from npr._cli.drivers import MOST_CHANGED as MOST_CHANGED_SQUARES
from npr._cli.drivers import coarsely_changed_share
from npr._gpu import graph


@pytest.mark.parametrize("name", NAMES)
def test_picture(name):
    assert changed_share(stored(name), drawn(name)) <= MOST_CHANGED


def test_no_picture_is_left_over():
    assert {path.stem for own in (FOLDER, IN_PACKAGE) for path in own.glob("*.png")} == set(NAMES)


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_picture_as_a_gpu_would_draw_it(name, monkeypatch):
    """OpenGL draws the triangles, every pass covers the page, and uniforms stay uniforms."""
    monkeypatch.setenv("NPR_RASTER", "gl")
    monkeypatch.setattr(graph, "is_software", lambda: False)
    monkeypatch.setattr(graph, "_compiled", graph._compiled.__wrapped__)
    assert coarsely_changed_share(stored(name), drawn(name)) <= MOST_CHANGED_SQUARES
