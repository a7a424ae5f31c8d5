"""Users' styles and filters in datasets."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import npr

pytestmark = pytest.mark.usefixtures("forgetting_styles")
JOB = {"size": 32, "passes": ["color"], "views": 2, "progress": False}
NOTEBOOK = """
import npr
GAIN = {gain}
@npr.style
def inner(canvas):
    return canvas.run("gain.frag", image="color", gain=GAIN)
@npr.style
def outer(canvas, *, sigma=0.0):
    return canvas.blur(canvas.render("inner"), sigma)
"""
GAIN = """uniform sampler2D image; uniform float gain; out vec4 result;
void main() { result = vec4(gain * texelFetch(image, ivec2(gl_FragCoord.xy), 0).rgb, 1.0); }"""


def outer(gain):
    exec(NOTEBOOK.format(gain=gain), names := {"__name__": "__main__"})
    return names["outer"]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gain.frag").write_text(GAIN)


def test_workers_get_a_notebooks_styles_and_a_change_is_refused(tmp_path):
    def generate(style):
        models = ["sample:knot", "sample:snail"]
        return npr.dataset.generate(models, "out", styles=[style, "canny"], workers=2, **JOB)

    assert generate(outer(0.5)).samples == 4
    for sample in npr.dataset.open("out"):
        assert abs(sample["outer"] - sample["color"] / 2).max() <= 0.5
        assert np.array_equal(sample["canny"], npr.filters.canny(sample["color"]))
    assert generate(outer(0.5)).rendered == 0
    with pytest.raises(ValueError, match="the style inner is not what it was"):
        generate(outer(0.25))
    (tmp_path / "gain.frag").write_text(GAIN.replace("1.0", "0.5"))
    with pytest.raises(ValueError, match=r"gain\.frag is not what it was"):
        generate(outer(0.5))


def test_a_loaders_new_process_gets_them(tmp_path):
    samples = npr.dataset.OnTheFly("sample:knot", styles={"a": {"style": outer(0.5)}}, size=16)
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer)[0]['a'].sum())"
    ran = subprocess.run(
        [sys.executable, "-c", script], input=pickle.dumps(samples), capture_output=True
    )
    assert int(ran.stdout) == samples[0]["a"].sum()


def test_a_fault_is_told_before_the_job_starts():
    with pytest.raises(ValueError, match="sigma"):
        npr.dataset.OnTheFly("sample:knot", styles={"xdog": {"sigma": {"uniform": [1, 99]}}})


def test_floats_and_dim_sixteen_bit_images_are_kept():
    image = np.full((32, 32), 66, np.uint16)
    own = {"style": "gain.frag", "image": image, "gain": 65535, "dtype": "float32"}
    npr.dataset.generate("sample:knot", "out", styles={"a": own}, workers=1, **JOB)
    assert np.allclose(npr.dataset.open("out")[0]["a"], 66)
