"""What research tasks need: animation, multi-view, conditioning pairs and other sources."""

import json
import subprocess

import imageio_ffmpeg
import numpy as np
import pytest
import trimesh
from jobs import write_sliding_box
from PIL import Image

import npr
from npr.dataset import OnTheFly, generate

QUIET = {"progress": False, "workers": 1}
LABELS = {"styles": [], "passes": ["depth"], "size": 48}


def eye_of(sample):
    return np.linalg.inv(sample["world_to_camera"])[:3, 3]


def test_animations_by_name_number_and_rate(tmp_path):
    box = write_sliding_box(tmp_path)
    summary = generate(box, tmp_path / "out", animation="all", fps=4, **LABELS, **QUIET)
    samples = npr.dataset.open(tmp_path / "out")
    assert [(s["animation"], s["time"]) for s in samples] == [
        *(("slow", time) for time in (0, 0.25, 0.5, 0.75)),
        *(("fast", time) for time in (0, 0.25)),
    ]
    assert (summary.flagged, len({s["key"] for s in samples})) == (0, 6)
    fast, numbered = (OnTheFly(box, animation=name, fps=4, **LABELS) for name in ("fast", 1))
    slow = OnTheFly(box, fps=4, **LABELS)
    assert np.array_equal(fast[1]["depth"], numbered[1]["depth"])
    assert np.allclose(fast[1]["depth"], slow[2]["depth"], atol=1e-4)
    with pytest.raises(ValueError, match="slow"):
        OnTheFly(box, animation="walk", fps=4)


def test_own_cameras_and_flags(tmp_path):
    job = {"own_cameras": True, "sequence": "animation", **LABELS, "size": 256, **QUIET}
    summary = generate([write_sliding_box(tmp_path), "sample:knot"], tmp_path / "out", **job)
    knot, *box = npr.dataset.open(tmp_path / "out")
    assert np.allclose([eye_of(sample) for sample in box], [(0, 0, 4), (0, 0, -4), (0, 0, 40)])
    assert [(s["own_camera"], s["flags"]) for s in box] == [(0, ""), (1, "empty"), (2, "speck")]
    assert knot["flags"] == "still no_camera"
    assert (summary.flagged, summary.flags["still"]) == (3, 1)


def test_a_floor_is_under_the_model_and_is_not_the_subject(tmp_path):
    box = write_sliding_box(tmp_path)
    job = {"styles": [], "passes": ["id"], "size": 32, "floor": True}
    sample = OnTheFly(box, elevation=30, animation="fast", views=2, **job)[1]
    assert (sample["id"][16, 16], sample["id"][-1, 0], sample["flags"]) == (1, 2, "")
    assert OnTheFly(box, own_cameras=True, **job)[1]["flags"] == "empty"


def test_regions_are_matched_with_the_next_frame(tmp_path):
    """Each face of the box is known by its normal in the world."""
    job = {"styles": ["anime.lines"], "passes": ["regions", "normal"], "size": 96, "fps": 8}
    first, second = OnTheFly(write_sliding_box(tmp_path), azimuth=35, step=-60, **job)[:2]

    def face(sample, label):
        seen = sample["normal"][sample["regions"] == label] * [1, -1, -1]
        return tuple(np.rint(np.median(seen, axis=0) @ sample["world_to_camera"][:3, :3]))

    matches = {face(first, label): first["regions_next"][label] for label in (1, 2, 3)}
    assert len(first["regions_next"]) == 4
    assert sorted(map(bool, matches.values())) == [False, True, True]  # one face turns away
    assert all(face(second, label) == own for own, label in matches.items() if label)
    assert first["anime.lines"] is first["anime_lines"] is first.get("anime.lines")
    assert "comic.lines" not in first


def test_multi_view_reprojects_from_transforms_json(tmp_path):
    ball = trimesh.creation.icosphere(4).apply_translation([3, 1, -2])
    ball.export(tmp_path / "ball.ply")
    job = {"spread": "even", "light_space": "world", "transforms": True, "light_azimuth": (0, 90)}
    job |= {"styles": [], "passes": ["color", "depth"], "size": (64, 48), "views": 20}
    generate(tmp_path / "ball.ply", tmp_path / "out", **job, **QUIET)
    (path,) = tmp_path.glob("out/transforms/*/transforms.json")
    cameras, samples = json.loads(path.read_text()), npr.dataset.open(tmp_path / "out")
    assert np.tan(cameras["camera_angle_x"] / 2) == pytest.approx(32 / cameras["fl_x"])
    for frame, sample in zip(cameras["frames"], samples, strict=True):
        with Image.open(path.parent / frame["file_path"]) as image:
            assert np.array_equal(image, sample["color"])
        y, x = np.nonzero(depth := sample["depth"])
        rays = [(x + 0.5 - frame["cx"]) / frame["fl_x"], (frame["cy"] - y - 0.5) / frame["fl_y"]]
        points = frame["transform_matrix"] @ np.array(
            [*rays * depth[y, x], -depth[y, x], x * 0 + 1]
        )
        assert abs(np.linalg.norm(points[:3].T - [3, 1, -2], axis=1) - 1).max() < 0.003
        assert sample["lights"] == samples[0]["lights"]
    directions = np.array([eye_of(sample) - [3, 1, -2] for sample in samples])
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    # The best 20 points are 47 degrees apart, and random ones about 6.
    assert np.degrees(np.arccos((directions @ directions.T - np.eye(20)).max())) > 33
    assert np.degrees(np.arccos((ball.vertex_normals @ directions.T).max(axis=1).min())) < 40


def test_controlnet_pictures(tmp_path):
    trimesh.creation.icosphere(4).export(tmp_path / "ball.ply")
    job = {"styles": [], "passes": ["depth_image", "normal_image"], "size": 65}
    sample = OnTheFly(tmp_path / "ball.ply", **job)[0]
    depth, normal = sample["depth_image"].astype(int), sample["normal_image"].astype(int)
    assert (depth[32, 32] == 255).all()
    assert (depth[0, 0] == 0).all()
    assert 38 < depth[32, 10, 0] < depth[32, 20, 0] < 255
    assert abs(normal[[32, 0], [32, 0]] - [128, 128, 255]).max() <= 2
    assert normal[32, 10, 0] > 200 > 55 > normal[32, 54, 0]  # red is left
    assert normal[10, 32, 1] > 200 > 55 > normal[54, 32, 1]  # green is up


@pytest.mark.parametrize("format", ["folder", "webdataset"])
def test_fields_are_merged_by_name_and_can_be_corrected(models, tmp_path, format):
    job = {"format": format, **LABELS, **QUIET}
    (tmp_path / "a.csv").write_text('model,text\nring0.obj,"thin, ""é"""\nring1,a\n', "utf-16")
    with pytest.warns(UserWarning, match="lacks 1 of the models, such as 'ring2.obj'"):
        generate(models, tmp_path / "out", fields=tmp_path / "a.csv", **job)
    assert [s["text"] for s in npr.dataset.open(tmp_path / "out")] == ['thin, "é"', "a", ""]
    (tmp_path / "a.json").write_text(json.dumps({f"ring{n}": {"text": n} for n in range(3)}))
    assert generate(models, tmp_path / "out", fields=tmp_path / "a.json", **job).rendered == 0
    assert [s["text"] for s in npr.dataset.open(tmp_path / "out")] == [0, 1, 2]
    if format == "webdataset":
        assert b'"text": 2' in (tmp_path / "out/shards/000000.tar").read_bytes()
    with pytest.raises(ValueError, match="fields had text"):
        generate(models, tmp_path / "out", **job)


@pytest.mark.parametrize(
    "text",
    [
        "Captions for the rings\n\nmodel , text\nring0, a\nring1,b\nring2,c\n",
        "Captions, by hand;;\n;;\n Model ; text ;\nring0;a;\n;;\nring1;b;\nring2;c;\n",
        "Rings\tMay\nmodel\ttext\nring0\ta\nring1\tb\nring2\tc",
        "sep=|\nring|text\nring0|a\nring1|b\nring2|c",
    ],
)
def test_a_table_as_spreadsheets_save_it(models, tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    samples = OnTheFly(models, fields=tmp_path / "a.csv", **LABELS)
    assert [samples[n]["text"] for n in range(3)] == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("model,depth\nring0,1", "column 'depth'"),
        ("model,a\nring0,1\nring0,2", "two different rows"),
        ("model,a\nring0,1,2", "row 1"),
        ("model,a,a\nring0,1,2", "two columns called 'a'"),
        ("model,a\nother,1", "none of the models"),
    ],
)
def test_wrong_fields_are_refused(models, tmp_path, text, cause):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises((ValueError, npr.LoadError), match=cause):
        OnTheFly(models, fields=tmp_path / "a.csv", **LABELS)


def test_a_choice_of_mixed_types_is_one_column(tmp_path):
    styles = {"toon": {"line_color": {"choice": ["navy", [1, 0, 0]]}}}
    generate("sample:knot", tmp_path, styles=styles, views=8, size=16, **QUIET)
    rows = map(json.loads, (tmp_path / "metadata.jsonl").read_text().splitlines())
    assert {row["options"]["toon"]["line_color"] for row in rows} == {'"navy"', "[1, 0, 0]"}
    read = [sample["options"]["toon"]["line_color"] for sample in npr.dataset.open(tmp_path)]
    assert "navy" in read
    assert [1, 0, 0] in read


def test_photographs_buffers_and_videos(tmp_path):
    folder, out = tmp_path / "in", tmp_path / "in/out"
    folder.mkdir()
    photo = np.full((40, 120, 3), 255, np.uint8)
    photo[10:30, 50:70] = 0
    Image.fromarray(photo).save(folder / "a.png")
    Image.new("RGB", (9, 9)).save(folder / "black.jpg")
    np.savez(folder / "depth.npz", depth=np.linspace(1, 2, 64)[:, None] * np.ones(128))
    greys = np.arange(40, dtype=np.uint8).repeat(32 * 32).reshape(-1, 32, 32) * 6
    command = [imageio_ffmpeg.get_ffmpeg_exe(), "-f", "rawvideo", "-pix_fmt", "gray", "-s", "32x32"]
    command += ["-r", "10", "-i", "-", "-g", "7", "-qp", "0", folder / "film.mp4"]
    subprocess.run(command, input=greys.tobytes(), capture_output=True, check=True)
    job = {"styles": ["lines"], "passes": ["color"], "size": 40}
    assert generate(folder, out, **job, **QUIET).samples == 43
    assert generate(folder, out, **job, **QUIET).rendered == 0
    square, black, buffers, *film = npr.dataset.open(out)
    assert np.array_equal(square["color"], photo[:, 40:80])
    assert square["lines"].min() < 128
    assert np.array_equal(npr.lines(square), npr.lines(square["color"]))
    assert (square["flags"], black["flags"], buffers["size"]) == ("", "empty", [40, 20])
    assert [round(frame["color"].mean() / 6) for frame in film] == list(range(40))
    assert film[33]["time"] == pytest.approx(3.3)
    slower = OnTheFly(folder / "film.mp4", fps=5, **job)
    assert len(slower) == 20
    assert slower[17]["color"].mean() / 6 == pytest.approx(34, abs=0.3)


def test_a_pattern_does_not_take_a_folder_of_textures_for_photographs(models, tmp_path):
    (tmp_path / "textures").mkdir()
    Image.new("RGB", (4, 4)).save(tmp_path / "textures/skin.png")
    assert len(OnTheFly(tmp_path / "*")) == 3
    assert len(OnTheFly([models, tmp_path / "textures"])) == 4
