"""A glTF file's later animations are decoded when they are first played."""

import pickle

import numpy as np
import pytest
from gltf_builder import Builder

import npr


def two_clips(path, last_key):
    builder, clips = Builder(path), []
    for name, end in (("walk", (1, 0, 0)), ("jump", last_key)):
        builder.animate(0, "translation", [0, 1], [(0, 0, 0), end])
        clips.append(builder.json["animations"][0] | {"name": name})
    builder.json["animations"] = clips
    return builder


def test_a_later_clip_plays_after_its_file_is_gone_and_from_a_pickle(tmp_path):
    scene = two_clips(tmp_path / "a.gltf", (0, 4, 0)).load()
    (tmp_path / "a.gltf").unlink()
    for own in (pickle.loads(pickle.dumps(scene)), scene, scene.with_floor()):
        assert own.at(0.5, "jump").meshes[0].vertices[0].tolist() == [0, 2, 0]
        assert [clip.duration for clip in own.animations] == [1, 1]


def test_a_broken_later_clip_is_named_when_played_or_in_a_strict_load(tmp_path):
    builder = two_clips(tmp_path / "a.gltf", (0, np.nan, 0))
    scene = builder.load()
    assert scene.at(1, "walk").meshes[0].vertices[0].tolist() == [1, 0, 0]
    with pytest.raises(npr.LoadError, match=r"'jump' of .*a\.gltf.*invalid values"):
        scene.at(0, "jump")
    with pytest.raises(npr.LoadError, match="invalid values"):
        builder.load(strict=True)


def test_a_figure_that_grows_from_nothing_is_drawn(tmp_path):
    builder = Builder(tmp_path / "a.gltf")
    builder.animate(0, "scale", [0, 1], [(0, 0, 0), (1, 1, 1)])
    assert len(np.unique(npr.pixel(builder.load().at(1), size=64).reshape(-1, 3), axis=0)) > 1
