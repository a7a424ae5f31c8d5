"""llvmpipe drops a uniform that is read only behind a constant condition. Another driver may keep
it, and npr would then refuse to draw. The reference compiler keeps them all."""

import re
import subprocess

import numpy as np
import pytest
import references

import npr
from npr._gpu import graph, job

VARIANTS = [
    {"style": "comic", "line_width": 9, "detail": 1, "bands": None, "ambient": 0.5},
    {"style": "comic", "edge_method": "sobel", "antialias": False, "background": "transparent"},
    {"style": "anime", "outline": "sobel", "shade_tint": None, "smoothing": 0, "shadows": False},
    {"style": "lines", "over": "color", "preset": "sketch"},
]
PARTS = {1: {"tone": 0.4}, 2: {"line_width": 5, "line_color": "red"}, 3: {"style": "pixel"}}


def live_uniforms(sources, folder):
    stages = zip(("vert", "geom", "frag"), sources, strict=True)
    files = {folder / f"a.{stage}": text for stage, text in stages if text}
    for path, text in files.items():
        path.write_text(text)
    said = subprocess.check_output(["glslangValidator", "-l", "-q", *files], text=True)
    return re.findall(r"(?m)^(\w+)\S*: offset", said.partition("Uniform block")[0])


@pytest.mark.parametrize("kind", ["mesh", "room", "buffers", "photograph"])
def test_every_live_uniform_has_a_value(kind, monkeypatch, tmp_path):
    draws, flatten = {}, job.Job._draw

    def noted(job, draw):
        draws[draw.program.sources] = draw
        return flatten(job, draw)

    monkeypatch.setenv("NPR_RASTER", "gl")
    monkeypatch.setattr(graph, "is_software", lambda: False)
    monkeypatch.setattr(graph, "_compiled", graph._compiled.__wrapped__)
    monkeypatch.setattr(job.Job, "_draw", noted)
    source = references.source(kind)
    styles = [name.split("-")[1] for name in references.NAMES if name.startswith(kind)]
    outputs = {name: name for name in (*styles, "comic.tone", "anime.shade", "color", "mask")}
    outputs |= {str(number): own for number, own in enumerate(VARIANTS)}
    camera = source.cameras[0] if kind == "room" else None
    for quality in ("best", "fast"):
        view = {"size": (48, 36), "camera": camera, "quality": quality}
        npr.render(source, outputs, **view)
        if kind == "mesh":
            npr.render(source, ["comic", "comic.lines", "pencil", "ink"], **view, parts=PARTS)
            npr.render(source, ["watercolor", "pixel"], **view, parts={1: {"style": "anime"}})
    if kind == "photograph":
        npr.render(source, list(npr.filters.__all__))
    if kind == "buffers":
        npr.lines({"disparity": 1 / np.where(source["depth"] > 0, source["depth"], np.inf)})
    assert len(draws) > len(styles)
    assert not {
        (draw.fragment, name)
        for sources, draw in draws.items()
        for name in live_uniforms(sources, tmp_path)
        if draw.uniforms.get(name) is None
    }
