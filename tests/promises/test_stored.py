"""What users stored with a release opens whole."""

import json
import pickle
import shutil
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image
from shapes import differing, ink

import npr


def rows(folder):
    return [json.loads(line) for line in (folder / "metadata.jsonl").read_text().splitlines()]


def test_a_dataset_in_a_folder(release):
    folder = release / "folder"
    dataset = npr.dataset.open(folder)
    assert [sample["key"] for sample in dataset] == [row["key"] for row in rows(folder)]
    assert len(dataset) == 4
    for sample in dataset:
        for name, path in sample["files"].items():
            if path.endswith(".npy"):
                assert np.array_equal(sample[name], np.load(folder / path))
            elif path.endswith(".png"):
                with Image.open(folder / path) as image:
                    assert np.array_equal(sample[name], np.array(image).astype(sample[name].dtype))
        assert sample["strokes"]["strokes"]
        assert sample["svg"].startswith("<svg")
        assert np.array_equal(npr.buffers(sample).depth, sample["depth"])


def test_a_dataset_in_shards_holds_the_same(release):
    pairs = zip(*(npr.dataset.open(release / kind) for kind in ("folder", "shards")), strict=True)
    for loose, packed in pairs:
        assert set(packed["files"]) == set(loose["files"])
        for name in ("key", "K", "world_to_camera", *loose["files"]):
            assert np.array_equal(packed[name], loose[name]), name


@pytest.mark.parametrize("kind", ["folder", "shards"])
def test_running_the_job_again_keeps_the_dataset(release, kind, tmp_path):
    out = shutil.copytree(release / kind, tmp_path / kind)
    stored = json.loads((out / "manifest.json").read_text())["configuration"]
    options = {name: stored[name] for name in ("format", "shard_size")}
    summary = npr.dataset.generate(config=release / "job.toml", out=out, **options, progress=False)
    assert (summary.samples, summary.rendered) == (4, 0)
    for new, old in zip(npr.dataset.open(out), npr.dataset.open(release / kind), strict=True):
        assert np.array_equal(new["comic"], old["comic"])


def test_the_job_file_gives_the_same_keys_cameras_and_labels(release, tmp_path):
    npr.dataset.generate(config=release / "job.toml", out=tmp_path, progress=False)
    for new, old in zip(
        npr.dataset.open(tmp_path), npr.dataset.open(release / "folder"), strict=True
    ):
        for name in ("key", "model", "view", "time", "seed", "size", "orthographic"):
            assert new[name] == old[name]
        assert set(new["files"]) == set(old["files"])
        for name in ("K", "world_to_camera"):
            assert np.allclose(new[name], old[name], rtol=1e-9, atol=1e-9)
        assert np.allclose(new["lights"][0]["direction"], old["lights"][0]["direction"])
        assert new["options"]["inked"]["line_width"] == old["options"]["inked"]["line_width"]
        assert new["options"]["sketch"]["darkness"] == old["options"]["sketch"]["darkness"]
        for name in ("depth", "normal", "id", "mask", "flow_forward", "flow_backward"):
            assert np.isclose(new[name], old[name], atol=1e-3).mean() > 0.995, name


def test_buffers(release):
    view = npr.buffers(release / "buffers.npz")
    with np.load(release / "buffers.npz") as stored:
        for name in set(stored) - {"K", "world_to_camera", "orthographic"}:
            assert np.array_equal(getattr(view, name), stored[name]), name
        for name in set(stored) & {"K", "world_to_camera"}:
            assert np.array_equal(getattr(view.camera, name), stored[name])
    assert ink(npr.comic(view)).max() == 1


def test_stroke_json_keeps_its_fields(release):
    old = json.loads((release / "strokes.json").read_text())
    new = json.loads(npr.strokes(npr.samples.knot(), size=48).to_json())
    assert (new["version"], new["size"]) == (old["version"], old["size"])
    for name, value in old["strokes"][0].items():
        assert type(new["strokes"][0][name]) is type(value)
        assert np.shape(new["strokes"][0][name])[1:] == np.shape(value)[1:]


def test_pickled_descriptions(release):
    stored = pickle.loads((release / "objects.pickle").read_bytes())
    for subject in (stored["mesh"], stored["scene"], stored["animated"].at(0.5)):
        for camera in (stored["camera"], stored["orbit"]):
            assert npr.comic(subject, size=32, camera=camera, lights=[stored["light"]]).std() > 0
    assert stored["mesh"].material.replace(alpha=0.5).alpha == 0.5
    assert np.allclose(stored["camera"].eye, (1, 2, 3))
    assert stored["orbit"] == npr.Orbit(10, 20)
    assert not np.allclose(stored["animated"].at(0).bounds, stored["animated"].at(1).bounds)


def test_pickled_results(release):
    stored = pickle.loads((release / "results.pickle").read_bytes())
    assert differing(stored["partial"](stored["buffers"]), stored["comic"], by=128) < 0.1
    assert stored["drawing"].to_json() == stored["json"]
    assert "<path" in stored["drawing"].to_svg(preset="brush")
    assert stored["curvature"].mean.shape == stored["curvature"].k1.shape
    assert stored["posed"].at(0.2).animations == stored["animations"]
    assert npr.anime(stored["textured"], size=16).std() > 0
    assert stored["on the fly"][0]["depth"].any()
    assert all(getattr(npr, name) is function for name, function in stored["functions"].items())


@pytest.mark.parametrize("name", ["objects.pickle", "results.pickle"])
def test_pickles_open_before_npr_is_imported(release, name):
    code = "import pickle, sys; pickle.load(open(sys.argv[1], 'rb'))"
    subprocess.run([sys.executable, "-c", code, release / name], check=True)


def test_a_dataset_of_0_1_0_resumes_beside_files_that_it_could_not_read(tmp_path):
    (tmp_path / "models").mkdir()
    (tmp_path / "models/a.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    job = {"styles": [], "passes": ["mask"], "size": 16, "progress": False}
    npr.dataset.generate(tmp_path / "models", tmp_path / "out", **job)
    manifest = tmp_path / "out/manifest.json"
    manifest.write_text(manifest.read_text().replace(npr.__version__, "0.1.0"))
    (tmp_path / "models/a.fbx").write_text("was passed over")
    assert npr.dataset.generate(tmp_path / "models", tmp_path / "out", **job).samples == 1


@pytest.mark.parametrize("kind", ["folder", "shards"])
def test_a_dataset_is_verified_repaired_and_extended(release, kind, tmp_path):
    out = shutil.copytree(release / kind, tmp_path / kind)
    stored = json.loads((out / "manifest.json").read_text())["configuration"]
    job = {"config": release / "job.toml", "format": stored["format"], "progress": False}
    assert npr.dataset.verify(out) == []
    if kind == "folder":
        max(out.glob("samples/*/*/*1.depth.npy")).write_bytes(b"\x93NUMPY")
        assert len(npr.dataset.verify(out)) == 1
    models = ["sample:knot", "sample:machine_part", "sample:snail"]
    assert npr.dataset.generate(models, out, **job).rendered == 2 + (kind == "folder")
    samples = npr.dataset.open(out)
    assert [sample["model"] for sample in samples][::2] == models
    releases = [release.name] * 2 + [npr.__version__] * 2
    assert [sample["release"] for sample in samples[:4]] == releases
    assert len({frozenset(row) for row in rows(out)}) == 1
    assert npr.dataset.verify(out) == []


def test_an_archive_may_have_its_own_array_named_antialiased(tmp_path):
    color = np.random.default_rng(0).integers(0, 256, (16, 16, 3), np.uint8)
    np.savez(tmp_path / "plain.npz", color=color)
    np.savez(tmp_path / "more.npz", color=color, antialiased=color)
    assert np.array_equal(npr.toon(tmp_path / "more.npz"), npr.toon(tmp_path / "plain.npz"))
