import io
from pathlib import Path

import nbclient
import nbformat
import numpy as np
import pytest
from PIL import Image

import npr
from npr._render.registry import STYLES

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebook_runs_and_shows_a_picture(path, tmp_path):
    book = nbclient.execute(nbformat.read(path, 4), cwd=str(tmp_path), timeout=300)
    outputs = [output for cell in book.cells for output in cell.get("outputs", ())]
    assert any("image/png" in output.get("data", ()) for output in outputs)


@pytest.mark.parametrize("style", STYLES)
def test_explore_shows_the_call_that_draws_its_picture(style):
    source = npr.samples.knot()
    panel, shown = npr.explore(source, size=64).children
    panel.children[0].value = style
    controls = {control.description.split()[0]: control for control in panel.children}
    controls["azimuth"].value, controls["antialias"].value = 75, False
    if "line_width" in controls:
        controls["line_width"].value = 3
    picture, problem, call = shown.children
    assert (problem.value, "azimuth=75" in call.value) == ("", True)
    assert np.array_equal(Image.open(io.BytesIO(picture.value)), eval(call.value))
