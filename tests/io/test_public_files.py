"""Real files, with the triangle counts that their index gives."""

import csv

import numpy as np
import pytest
from PIL import Image
from shapes import differing

import npr
from npr._base.images import as_image


@pytest.mark.filterwarnings("ignore:.*is missing")
@pytest.mark.filterwarnings("ignore:.* of the material .* is left out")
@pytest.mark.slow
def test_every_mesh_has_its_triangle_count_and_shows(data):
    with (data / "SOURCES.tsv").open(encoding="utf-8") as index:
        rows = [row for row in csv.reader(index, delimiter="\t") if " tris" in row[5]]
    assert len(rows) > 50
    for path, *_, size, _ in rows:
        if size.startswith("0 "):
            with pytest.raises(npr.LoadError, match="no faces"):
                npr.load(data / path)
            continue
        scene = npr.load(data / path)
        assert sum(len(mesh.faces) for mesh in scene.meshes) == int(size.split()[0]), path
        assert npr.render(scene, "mask", size=48)["mask"].sum() > 20, path


@pytest.mark.parametrize(
    "twins",
    [
        ("gltf/Duck.glb", "gltf/Duck-Draco/Duck.gltf"),
        ("formats/obj/fuze/fuze.obj", "formats/ply/fuze_ply/fuze.ply"),
        ("formats/ply/platonic_shelf_ascii.ply", "formats/ply/platonic_shelf_big_endian.ply"),
        ("formats/obj/box_UTF16BE.obj", "formats/obj/box_without_lineending.obj"),
    ],
)
def test_one_model_in_two_forms(data, twins):
    assert differing(*(npr.buffers(data / name, size=128).color for name in twins)) < 0.003


def test_khronos_models_show_no_red_failure_marks(data):
    albedo = npr.buffers(data / "gltf/NegativeScaleTest.glb", camera=npr.Orbit(0, 0)).albedo.astype(
        int
    )
    assert (albedo[..., 1] - albedo[..., 0] > 100).sum() > 300
    assert not (albedo[..., 0] - albedo[..., 1] > 100).any()


def test_the_fox_runs(data):
    fox = npr.load(data / "gltf/Fox.glb")
    assert [animation.name for animation in fox.animations] == ["Survey", "Walk", "Run"]
    poses = [fox.at(time, "Run").meshes[0] for time in (0, 0.3, fox.animations[2].duration)]
    assert np.array_equal(poses[0].faces, poses[1].faces)
    assert abs(poses[1].vertices - poses[0].vertices).max() > 30
    assert abs(poses[2].vertices - poses[0].vertices).max() < 1


def test_photograph_encodings(data):
    folder = data / "photos/encodings"
    turned, upright = (as_image("", folder / f"Landscape_{n}.jpg") for n in (6, 1))
    assert differing(turned, upright) < 0.01
    cmyk = as_image("", folder / "flower_small.cmyk.jpg")
    with Image.open(folder / "flower_small.cmyk.jpg") as image:
        assert np.corrcoef(cmyk.ravel(), np.ravel(image.convert("RGB")))[0, 1] > 0.9
    for name in ("pil123p.png", "tmshre_riaphotographs_alpha.png"):
        alpha = as_image("", folder / name)[..., 3]
        assert (npr.comic(folder / name, background="transparent")[..., 3] >= alpha).all()
        assert alpha.min() < 10
