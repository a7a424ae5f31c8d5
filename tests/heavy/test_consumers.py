"""Other people's libraries read what we write."""

import os
import subprocess
import sys

import numpy as np
import pytest
from jobs import recipe, write_models

import npr

OPTIONS = {"styles": ["comic", "lines"], "passes": ["depth", "mask"], "views": 2, "size": 64}


@pytest.fixture
def models(tmp_path):
    folder = write_models(tmp_path / "models")
    (folder / "ring0.obj").rename(folder / "test.obj")
    return folder


def test_hugging_face_loads_a_folder(models, tmp_path):
    os.environ.update(HF_HUB_OFFLINE="1", HF_DATASETS_OFFLINE="1", HF_HOME=str(tmp_path / "cache"))
    import datasets

    npr.dataset.generate(models, tmp_path / "out", **OPTIONS)
    (theirs,) = datasets.load_dataset("imagefolder", data_dir=str(tmp_path / "out")).values()
    ours = {sample["key"]: sample for sample in npr.dataset.open(tmp_path / "out")}
    assert len(theirs) == 6
    for row in theirs:
        assert np.array_equal(row["image"], ours[row["key"]]["comic"])
        assert np.array_equal(row["lines"], ours[row["key"]]["lines"])
        assert np.allclose(row["K"], ours[row["key"]]["K"])


def test_hugging_face_has_columns_for_conditions_captions_and_mixed_choices(models, tmp_path):
    os.environ.update(HF_HUB_OFFLINE="1", HF_DATASETS_OFFLINE="1", HF_HOME=str(tmp_path / "cache"))
    import datasets

    (tmp_path / "text.csv").write_text("model,text\ntest,a\nring1,b\nring2,c\n")
    job = {"styles": {"toon": {"line_color": {"choice": ["navy", [1, 0, 0]]}}}, "views": 3}
    job |= {"passes": ["depth_image", "normal_image"], "size": 32, "transforms": True}
    npr.dataset.generate(models, tmp_path / "out", fields=tmp_path / "text.csv", **job)
    (theirs,) = datasets.load_dataset("imagefolder", data_dir=str(tmp_path / "out")).values()
    for row, sample in zip(theirs, npr.dataset.open(tmp_path / "out"), strict=True):
        assert row["text"] == sample["text"] != ""
        assert np.array_equal(row["depth_image"], sample["depth_image"])
        assert np.array_equal(row["normal_image"], sample["normal_image"])


def test_webdataset_reads_shards(models, tmp_path):
    import webdataset

    npr.dataset.generate(models, tmp_path / "out", format="webdataset", shard_size=4, **OPTIONS)
    shards = sorted(map(str, tmp_path.glob("out/shards/*.tar")))
    theirs = list(webdataset.WebDataset(shards, shardshuffle=False).decode("rgb8"))
    assert (len(shards), len(theirs)) == (2, 6)
    for row, sample in zip(theirs, npr.dataset.open(tmp_path / "out"), strict=True):
        assert row["__key__"] == row["json"]["key"] == sample["key"]
        assert np.array_equal(row["comic.png"], sample["comic"])
        assert np.array_equal(row["depth.npy"], sample["depth"])


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_data_loader_renders_in_its_workers(models, start):
    from torch.utils.data import DataLoader

    samples = npr.dataset.OnTheFly(models, **OPTIONS)
    expected = np.stack([sample["comic"] for sample in samples])  # the parent has a context too
    loader = DataLoader(samples, 3, num_workers=2, multiprocessing_context=start, timeout=120)
    batches = list(loader)
    assert np.array_equal(np.concatenate([batch["comic"] for batch in batches]), expected)
    assert batches[0]["K"].shape == (3, 3, 3)
    assert batches[0]["options"][2] == samples[2]["options"]


def test_torch_is_not_imported():
    code = "import npr, sys; npr.dataset.OnTheFly('sample:knot', size=8)[0]; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"torch", "distributed", "IPython"} & set(loaded)


def test_a_turntable_as_video(tmp_path):
    import imageio_ffmpeg

    command = ["render", "sample:snail", "--size=65", "--turntable=6", "-o", tmp_path / "a.mp4"]
    subprocess.run([sys.executable, "-m", "npr", *command], check=True)
    about, *frames = imageio_ffmpeg.read_frames(str(tmp_path / "a.mp4"))
    assert (about["size"], len(set(frames))) == ((66, 66), 6)


def test_the_recipe_for_style_augmentation():
    import torch

    photos, seen = np.random.default_rng(0).integers(0, 256, (4, 64, 80, 3), np.uint8), []

    def train(pictures, labels):
        assert (pictures.shape, sorted(labels)) == ((4, 224, 224, 3), list("abcd"))
        seen.append(pictures[np.argsort(labels)].numpy().tobytes())

    names = {"npr": npr, "torch": torch, "photos": photos, "labels": "abcd", "train": train}
    exec(recipe("Style augmentation"), names)
    assert len(set(seen)) == 3


def test_hugging_face_has_a_column_of_objects_beside_a_choice_of_styles(models, tmp_path):
    import datasets

    job = {"styles": {"x": {"choice": ["toon", "ink"]}}, "objects": [1, 3], "count": 6, "size": 32}
    npr.dataset.generate(models, tmp_path / "out", coco=True, keypoints=True, **job)
    loaded = datasets.load_dataset(
        "imagefolder", data_dir=tmp_path / "out", cache_dir=tmp_path / "cache"
    )
    pairs = zip(loaded["train"], npr.dataset.open(tmp_path / "out"), strict=True)
    assert all(theirs["objects"] == ours["objects"] for theirs, ours in pairs)
