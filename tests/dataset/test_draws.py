"""Random values among a job's options."""

import json
import multiprocessing
import pickle

import numpy as np
import pytest
from PIL import Image
from scipy import stats
from shapes import cube

import npr
from npr._render.registry import STYLES

SMALL = {"size": 8, "quality": "fast"}


def drawn(style, count=80):
    samples = npr.dataset.OnTheFly([cube(name="box")], styles={"x": style}, views=count, **SMALL)
    return [sample["options"]["x"] for sample in samples]


def test_each_kind_has_its_distribution():
    options = drawn(
        {
            "style": "anime",
            "line_width": {"log_uniform": [0.01, 10]},
            "darken": {"choice": [0.1, 0.2, 0.3], "weights": [1, 0, 4]},
            "line_color": {"uniform": ["black", [1, 0.5, 0]]},
            "parts": {"box": {"lighten": {"uniform": [0.5, 1]}}},
        }
    )
    logs = np.log10([own["line_width"] for own in options])
    assert stats.kstest(logs, "uniform", (-2, 3)).pvalue > 0.01
    chosen = [own["darken"] for own in options]
    assert set(chosen) == {0.1, 0.3}
    assert stats.binomtest(chosen.count(0.3), len(chosen), 0.8).pvalue > 0.01
    colors = np.array([own["line_color"] for own in options])
    assert np.allclose(colors.max(axis=0), (1, 0.5, 0), atol=0.08)
    assert (
        stats.kstest(
            [own["parts"]["box"]["lighten"] for own in options], "uniform", (0.5, 0.5)
        ).pvalue
        > 0.01
    )


@pytest.mark.parametrize(
    "style",
    [
        {"choice": ["toon", {"style": "anime", "line_width": {"uniform": [1, 4]}}]},
        {"style": {"choice": ["toon", "anime"]}, "line_width": {"uniform": [1, 4]}},
    ],
)
def test_a_layer_shares_the_draws_of_its_picture(style, tmp_path):
    scene, job = npr.Scene(cube()), {"views": 8, "size": 32, "progress": False, "workers": 1}
    npr.dataset.generate({"a": scene}, tmp_path, styles={"x": style, "x.lines": {}}, **job)
    samples = npr.dataset.open(tmp_path)
    assert {sample["options"]["x"]["style"] for sample in samples} == {"toon", "anime"}
    for sample in samples:
        own = sample["options"]["x"]
        camera = npr.Camera.from_opencv(sample["K"], sample["world_to_camera"], sample["size"])
        lines = npr.render(scene, {"a": own | {"style": own["style"] + ".lines"}}, camera=camera)
        assert np.array_equal(lines["a"], sample["x.lines"])
    rows = [json.loads(line) for line in (tmp_path / "metadata.jsonl").read_text().splitlines()]
    assert {type(own) for row in rows for own in row["options"].values()} == {str}


def test_a_dataset_of_0_2_0_goes_on_with_layers_that_draw_for_themselves(tmp_path):
    styles = {"toon": {"line_width": {"uniform": [1, 4]}}, "toon.lines": {}}
    job = {"styles": styles, "size": 8, "progress": False, "workers": 1}
    own = npr.dataset.OnTheFly("sample:knot", styles=styles, size=8)[0]["options"]
    assert own["toon_lines"]["line_width"] == own["toon"]["line_width"]
    npr.dataset.generate("sample:knot", tmp_path, **job)
    manifest = json.loads((tmp_path / "manifest.json").read_text()) | {"package_version": "0.2.0"}
    manifest["configuration"]["styles"]["toon_lines"] = {"style": "toon.lines"}
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    assert npr.dataset.generate("sample:knot", tmp_path, views=2, **job).rendered == 1
    assert npr.dataset.open(tmp_path)[1]["options"]["toon_lines"]["line_width"] is None


@pytest.mark.parametrize(
    ("style", "message"),
    [
        ({"choice": ["toon", "tune"]}, "unknown name 'tune'"),
        ({"choice": ["toon"], "weights": [1, 2]}, "one weight for each"),
        ({"uniform": [0, 1]}, "not a range"),
        ({"style": "toon", "darken": {"log_uniform": [0, 1]}}, "above 0"),
        ({"style": "toon", "darken": {"choice": [0, 1], "weights": [0, 0]}}, "all 0"),
        ({"style": "toon", "darken": {"uniform": [0, 1], "weights": [1, 1]}}, "only with a choice"),
        ({"style": "toon", "parts": {"*": {"darken": {"uniform": [0, 2]}}}}, "darken"),
    ],
)
def test_a_draw_that_cannot_be_made_is_refused_at_once(style, message):
    with pytest.raises(ValueError, match=message):
        npr.dataset.OnTheFly("sample:knot", styles={"x": style})


def test_each_epoch_has_its_own_draws_of_photographs_in_memory():
    photos = np.random.default_rng(0).integers(0, 256, (2, 16, 16, 3), np.uint8)
    job = {"styles": {"toon": {"darken": {"uniform": [0, 1]}}}, "passes": ["color"], "size": 16}
    samples = npr.dataset.OnTheFly([photos[0], Image.fromarray(photos[1])], **job)
    assert np.array_equal([own["color"] for own in samples], photos)
    assert len(npr.dataset.OnTheFly(photos, **job)) == 2
    seen = []
    for epoch in (0, 1, 0, 2):
        samples.set_epoch(epoch)
        seen.append(samples[1]["options"]["toon"]["darken"])
    assert seen[0] == seen[2]
    assert len(set(seen)) == 3
    assert pickle.loads(pickle.dumps(samples))[1]["options"]["toon"]["darken"] == seen[3]


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.usefixtures("without_gpu")
def test_an_epoch_reaches_a_process_that_was_forked_before():
    samples = npr.dataset.OnTheFly(
        {"a": cube(), "b": cube(2)}, objects=[1, 9], passes=["mask"], styles=[], size=8
    )
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    child = context.Process(target=lambda: theirs.recv() and theirs.send(samples[0]["objects"]))
    child.start()
    first = samples[0]["objects"]
    samples.set_epoch(5)
    ours.send(True)
    assert ours.poll(60)
    assert ours.recv() == samples[0]["objects"] != first
    child.join()


@pytest.mark.parametrize("style", STYLES)
def test_published_ranges_are_the_ones_that_are_checked(style):
    described = npr.options(getattr(npr, style))
    assert json.loads(json.dumps(described)).keys() == STYLES[style].defaults.keys()
    for name, own in described.items():
        assert own["text"]
        for value in [own["default"], *(own["choices"] or ()), *[None] * own["optional"]]:
            npr.Renderer(style, **{name: value})
        for end, way in zip(own["range"] or (), (-1, 1), strict=False):
            if end is not None:
                npr.Renderer(style, **{name: end if own["count"] == 1 else [end] * own["count"]})
                with pytest.raises((TypeError, ValueError), match=name):
                    npr.Renderer(style, **{name: end + 2 * way})
