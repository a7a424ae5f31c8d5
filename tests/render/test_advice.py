"""A newcomer's usual mistakes get a message that names the way out."""

import numpy as np
import pytest
import trimesh
from foreign import cast

import npr

BOX = trimesh.creation.box()


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: npr.comic(BOX, linewidth=2), "did you mean 'line_width'"),
        (lambda: npr.render(BOX, "comic", dotsize=2), "did you mean 'dot_size'"),
        (lambda: npr.render(BOX, "watercolour"), "did you mean 'watercolor'"),
        (lambda: npr.comic(BOX, depth_kind="distance"), "dict of buffers"),
        (lambda: npr.comic(BOX, azimuth=10), "npr.Orbit"),
        (lambda: npr.comic(["a.glb", "b.obj"]), "npr.load"),
        (lambda: npr.comic((cast().depth, cast().normal)), "in a dict"),
    ],
)
def test_errors(call, advice):
    with pytest.raises((TypeError, ValueError), match=advice):
        call()


@pytest.mark.parametrize("suffix", [".avi", ".jpg"])
def test_frames_are_pointed_to_video(suffix, tmp_path):
    with pytest.raises(ValueError, match=r"\.mp4"):
        npr.save([np.zeros((4, 4, 3), np.uint8)] * 2, tmp_path / f"a{suffix}")


def test_one_number_for_the_size_of_a_wide_image():
    image = np.full((90, 160, 3), 200, np.uint8)
    with pytest.warns(UserWarning, match=r"size=\(32, 18\)"):
        assert npr.toon(image, size=32).shape == (32, 32, 3)
    with pytest.warns(UserWarning, match="stretched") as noted:
        list(npr.sequence([image] * 3, "toon", size=32))
    assert len(noted) == 1
    assert npr.toon(image, size=(32, 32)).shape == (32, 32, 3)


def test_bare_depth():
    with pytest.warns(UserWarning) as noted:  # noqa: PT030
        npr.toon(cast().depth)
    assert "{'depth': source}" in str(noted[0].message)


def test_a_list_of_trimesh_objects_is_one_scene():
    boxes = [BOX.copy().apply_translation((2 * i, 0, 0)) for i in range(3)]
    for count in (2, 3):
        assert npr.buffers(boxes[:count], size=64).id.max() == count
