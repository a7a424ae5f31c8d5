import dataclasses
import errno
import json
import os
import pickle
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from jobs import contents, wait_for, write_models, write_sliding_box
from PIL import Image

import npr
from npr.dataset import _worker, generate

SMALL = {"size": 64, "views": 3, "passes": ["depth", "mask"], "shard_size": 6, "progress": False}
FORMATS = pytest.mark.parametrize("format", ["folder", "webdataset"])


@FORMATS
def test_a_sample_can_be_redrawn_from_its_row(models, tmp_path, format):
    styles = {"bold": {"style": "comic", "line_width": {"uniform": [1, 4]}}, "comic.lines": {}}
    options = SMALL | {"styles": styles, "strokes": True, "light_azimuth": (-80, 80)}
    summary = generate(models, tmp_path / "out", format=format, **options)
    samples = npr.dataset.open(tmp_path / "out")
    assert summary.samples == summary.rendered == len(samples) == 9
    assert samples.manifest["renderer"] == npr.info()["renderer"]
    assert len({s["options"]["bold"]["line_width"] for s in samples}) == 9
    sample = samples[-1]
    (light,) = sample["lights"]
    again = npr.render(
        models / sample["model"],
        {**sample["options"], "depth": "depth"},
        camera=npr.Camera.from_opencv(sample["K"], sample["world_to_camera"], sample["size"]),
        lights=[npr.Light.directional(light["direction"], intensity=light["intensity"])],
    )
    for name, array in again.items():
        assert abs(array.astype(float) - sample[name]).mean() < 0.01
    assert (sample["mask"] == (sample["depth"] > 0)).all()
    assert sample["strokes"]["strokes"]
    assert "<path" in sample["svg"]


@FORMATS
@pytest.mark.slow
def test_bytes_depend_on_the_seed_and_not_on_the_workers(models, tmp_path, format):
    for name, own in {"a": {"workers": 1}, "b": {"workers": 3}, "c": {"seed": 1}}.items():
        generate(models, tmp_path / name, format=format, **SMALL, **own)
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    first, other = (npr.dataset.open(tmp_path / name)[0]["depth"] for name in "ac")
    assert not np.array_equal(first, other)


def test_on_the_fly_gives_what_would_be_written(models, tmp_path):
    generate(models, tmp_path / "out", **SMALL)
    live = npr.dataset.OnTheFly(models, size=64, views=3, passes=["depth", "mask"])
    stored, drawn = npr.dataset.open(tmp_path / "out")[4], pickle.loads(pickle.dumps(live))[4]
    assert len(live) == 9
    assert all(np.array_equal(stored[name], value) for name, value in drawn.items())
    of_files = {name for name in stored if name.endswith("file_name")} | {"files", "checksum"}
    assert set(drawn) == set(stored) - of_files


@FORMATS
@pytest.mark.slow
def test_a_killed_job_resumes_to_the_same_files(tmp_path, format):
    models, out = write_models(tmp_path / "models", 12), tmp_path / "out"
    command = [sys.executable, "-m", "npr", "dataset", models, "-o", out, "--format", format]
    command += ["--size=64", "--views=3", "--passes=depth,mask", "--shard-size=6", "--workers=1"]
    with subprocess.Popen(command) as job:
        wait_for(lambda: list(out.glob("samples/*/*")) or list(out.glob("shards/*.tar")))
        job.kill()
    with pytest.raises(npr.LoadError, match="unfinished"):
        npr.dataset.open(out)
    assert 0 < generate(models, out, format=format, **SMALL).rendered < 36
    generate(models, tmp_path / "whole", format=format, **SMALL)
    assert contents(out) == contents(tmp_path / "whole")
    assert generate(models, out, format=format, **SMALL).rendered == 0
    assert contents(out) == contents(tmp_path / "whole")


@FORMATS
@pytest.mark.slow
def test_a_full_disk_loses_nothing(models, tmp_path, monkeypatch, format):
    write, room = Path.write_bytes, iter(range(14))

    def filling(path, data):
        if next(room, None) is None:
            write(path, data[:10])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, data)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", filling)
        with pytest.raises(OSError, match="No space"):
            generate(models, tmp_path / "out", format=format, **SMALL)
    for name in ("out", "whole"):
        generate(models, tmp_path / name, format=format, **SMALL)
    assert contents(tmp_path / "out") == contents(tmp_path / "whole")


@FORMATS
def test_a_broken_model_is_listed_and_the_rest_go_on(models, tmp_path, format):
    (models / "broken.ply").write_text("ply\nformat nonsense")
    summary = generate(models, tmp_path / "out", format=format, **SMALL)
    (error,) = npr.dataset.open(tmp_path / "out").errors
    assert (summary.samples, summary.failed, error["model"]) == (9, 1, "broken.ply")
    assert error["error"].startswith("LoadError")


@pytest.mark.parametrize(
    ("number", "cause"), [("SIGSTOP", "not done after"), ("SIGKILL", "SIGKILL")]
)
@pytest.mark.slow
def test_a_model_that_hangs_or_kills_its_worker(models, tmp_path, monkeypatch, number, cause):
    perform = _worker.Worker.perform

    def sabotaged(worker, task):
        if task.model.name == "ring1.obj":
            worker.process.send_signal(signal.SIGSTOP)
            if number == "SIGKILL":
                threading.Timer(0.1, worker.process.kill).start()
            else:
                task = dataclasses.replace(task, timeout=0.2)
        return perform(worker, task)

    monkeypatch.setattr(_worker.Worker, "perform", sabotaged)
    assert generate(models, tmp_path / "out", workers=1, **SMALL).samples == 6
    (error,) = npr.dataset.open(tmp_path / "out").errors
    assert error["model"] == "ring1.obj"
    assert cause in error["error"]
    monkeypatch.undo()
    assert generate(models, tmp_path / "out", **SMALL).rendered == 3
    assert npr.dataset.open(tmp_path / "out").errors == []


def test_other_work_in_the_folder_is_refused(models, tmp_path):
    out = tmp_path / "out"
    generate(models, out, **SMALL)
    before = contents(out)
    with pytest.raises(ValueError, match="seed was 0, and is now 5"):
        generate(models, out, **SMALL, seed=5)
    with pytest.raises(ValueError, match="models was"):
        generate(models / "ring0.obj", out, **SMALL)
    with pytest.raises(ValueError, match="not empty"):
        generate(models, models, **SMALL)
    assert contents(out) == before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"styles": ["comik"]}, "comik"),
        ({"styles": {"comic": {"line_width": {"uniform": [1, 1e9]}}}}, "line_width"),
        ({"styles": {"../x": "comic"}}, "key"),
        ({"passes": ["flow"]}, "sequence"),
        ({"styles": []}, "nothing to draw"),
        ({"veiws": 2}, "veiws"),
    ],
)
def test_wrong_options_are_refused_before_anything_is_written(models, tmp_path, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        generate(models, tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_names_neither_collide_nor_become_markup(models, tmp_path):
    for folder in ("<script>", 'a "b"\n', os.fsdecode(b"\xff")):
        shutil.copytree(models, tmp_path / "many" / folder)
    generate(tmp_path / "many", tmp_path / "out", size=32, progress=False)
    samples = npr.dataset.open(tmp_path / "out")
    assert len({s["key"] for s in samples}) == len({s["model"] for s in samples}) == 9
    page = (tmp_path / "out" / "index.html").read_text()
    assert "&lt;script&gt;" in page
    assert "<script>" not in page


def test_a_toml_file_is_the_same_job(models, tmp_path):
    lines = ['models = "models"', 'out = "a"', "size = 32", "seed = 9", "[styles.toon]"]
    (tmp_path / "job.toml").write_text("\n".join(lines))
    generate(config=tmp_path / "job.toml", seed=2, progress=False)
    generate(models, tmp_path / "b", size=32, seed=2, styles=["toon"], progress=False)
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


@pytest.mark.parametrize("orthographic", [False, True])
def test_flow_agrees_with_reprojection_from_the_files_alone(tmp_path, orthographic):
    out = tmp_path / "out"
    options = {"sequence": "orbit", "step": 10, "views": 2, "orthographic": orthographic}
    generate("sample:knot", out, styles=[], passes=["depth", "flow"], size=(256, 200), **options)
    rows = [json.loads(line) for line in (out / "metadata.jsonl").read_text().splitlines()]
    for start, end, way in ((*rows, "forward"), (*rows[::-1], "backward")):
        depth, other = (np.load(out / row["files"]["depth"]) for row in (start, end))
        y, x = np.nonzero(depth)
        z = depth[y, x]
        rays = np.linalg.inv(start["K"]) @ [x, y, np.ones(len(x))]
        move = np.array(end["world_to_camera"]) @ np.linalg.inv(start["world_to_camera"])
        seen = move @ [*(rays[:2] * (1 if orthographic else z)), z, np.ones(len(x))]
        landed = np.array(end["K"])[:2] @ [
            *(seen[:2] / (1 if orthographic else seen[2])),
            z * 0 + 1,
        ]
        flow = np.load(out / start["files"][f"flow_{way}"])
        assert abs(flow[y, x] - (landed - [x, y]).T).max() < 0.01
        assert not flow[depth == 0].any()
        hidden = np.array(Image.open(out / start["files"][f"occlusion_{way}"]))[y, x] > 0
        column, line = np.rint(landed).astype(int).clip(0, [[255], [199]])
        behind = np.where(other[line, column] > 0, seen[2] - other[line, column], 0) / np.ptp(z)
        assert (behind > 0.1).sum() > 100
        assert hidden[behind > 0.1].mean() > 0.95
        assert hidden[behind < 0.005].mean() < 0.01


def test_flow_follows_a_moving_model(tmp_path):
    """A box grows and slides by a morph target, so each point's path is known."""
    write_sliding_box(tmp_path)
    options = {"passes": ["depth", "flow"], "sequence": "animation", "views": 4, "size": 96}
    sample = npr.dataset.OnTheFly(tmp_path / "box.gltf", **options)[0]
    y, x = np.nonzero(sample["depth"])
    turn, shift = sample["world_to_camera"][:3, :3], sample["world_to_camera"][:3, 3]
    rays = np.linalg.inv(sample["K"]) @ [x, y, np.ones(len(x))]
    points = ((rays * sample["depth"][y, x]).T - shift) @ turn
    later = ((1.125 * points + [0.1, 0, 0]) @ turn.T + shift) @ sample["K"].T
    expected = later[:, :2] / later[:, 2:] - np.column_stack([x, y])
    assert abs(expected).max() > 3
    assert abs(sample["flow_forward"][y, x] - expected).max() < 0.02


def mapped_triangle(folder, normal_map):
    normal_map.save(folder / "tilt.png")
    (folder / "a.mtl").write_text("newmtl a\nnorm tilt.png\n")
    (folder / "a.obj").write_text(
        "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n"
    )
    return folder / "a.obj"


def test_strokes_leave_normal_maps_out_too(tmp_path):
    fold = Image.new("RGB", (64, 64), (200, 128, 230))
    fold.paste((55, 128, 230), (32, 0, 64, 64))
    model = mapped_triangle(tmp_path, fold)
    job = {"styles": [], "strokes": True, "size": 128, "azimuth": 0}
    for shown, kinds in ((True, {"boundary", "crease"}), (False, {"boundary"})):
        drawing = npr.dataset.OnTheFly(model, normal_maps=shown, **job)[0]["strokes"]
        assert {stroke.kind for stroke in drawing.strokes} == kinds


def test_normal_maps_can_be_left_out(tmp_path):
    mapped_triangle(tmp_path, Image.new("RGB", (2, 2), (200, 128, 230)))
    job = {"styles": [], "passes": ["normal"], "size": 16, "azimuth": 0, "progress": False}
    for shown, lean in ((True, 0.58), (False, 0)):
        generate(tmp_path / "a.obj", tmp_path / str(shown), normal_maps=shown, **job)
        normal = npr.dataset.open(tmp_path / str(shown))[0]["normal"]
        assert normal[..., 0].max() == pytest.approx(lean, abs=0.02)
