"""glTF's materials and MToon, against their specifications."""

import base64
import io
import json

import numpy as np
import pytest
from gltf_builder import POINTS, Builder
from PIL import Image

import npr

VIEW = {"camera": npr.Camera.orthographic((0.3, 0.3, 5), (0.3, 0.3, 0), 0.2), "size": 8}
FROM_BEHIND = [npr.Light.directional((0, 0, 1))]
MTOON = "VRMC_materials_mtoon"


@pytest.fixture
def document(tmp_path):
    made = Builder(tmp_path / "a.gltf")
    made.primitive["attributes"]["TEXCOORD_0"] = made.add(POINTS[:, :2] * (1, -1) + (0, 1))
    made.primitive["material"] = 0
    made.json |= {"materials": [{}], "textures": [], "images": []}
    return made


def texture(document, texels, **sampler):
    file = io.BytesIO()
    Image.fromarray(np.array(texels, np.uint8, ndmin=3)).save(file, "PNG")
    number = len(document.json["images"])
    document.json["images"].append(
        {"uri": "data:;base64," + base64.b64encode(file.getvalue()).decode()}
    )
    document.json.setdefault("samplers", []).append(sampler)
    document.json["textures"].append({"source": number, "sampler": number})
    return {"index": number}


def loaded(document, base=(1, 1, 1), **material):
    document.json["materials"][0] = {
        "pbrMetallicRoughness": {"baseColorFactor": [*base, 1]},
        **material,
    }
    return document.load()


def centre(scene, output, **options):
    return npr.render(scene, output, **VIEW, **options)[output][4, 4]


def test_emission_has_its_texture_and_strength(document):
    scene = loaded(
        document,
        (0, 0.5, 0),
        emissiveFactor=[0.1, 0, 0.1],
        emissiveTexture=texture(document, (255, 255, 0)),
        extensions={"KHR_materials_emissive_strength": {"emissiveStrength": 5}},
    )
    assert np.allclose(centre(scene, "color", lights=FROM_BEHIND), (188, 89, 0), atol=2)


def test_a_normal_map_has_its_own_transform_and_scale(document):
    turned = {"KHR_texture_transform": {"rotation": np.pi / 2}}
    leaning_along_u = texture(document, (204, 128, 230))
    document.json["materials"][0] = {
        "pbrMetallicRoughness": {"baseColorTexture": texture(document, (9, 9, 9))},
        "normalTexture": {**leaning_along_u, "scale": 4 / 3, "extensions": turned},
    }
    # Turned so, u grows down the image, which is along -Y.
    assert np.allclose(centre(document.load(), "normal"), (0, -(0.5**0.5), 0.5**0.5), atol=0.01)


def test_a_nearest_sampler_is_followed(document):
    reference = texture(document, (1, 2, 3), magFilter=9728)
    document.json["materials"][0] = {"pbrMetallicRoughness": {"baseColorTexture": reference}}
    assert document.load().meshes[0].material.filter == "nearest"


@pytest.mark.parametrize(
    "extensions",
    [
        {"KHR_materials_sheen": {"sheenColorFactor": [0, 0.2, 0.9]}},
        {"KHR_materials_specular": {"specularColorFactor": [0, 0.5, 3]}},
        {
            "KHR_materials_pbrSpecularGlossiness": {
                "diffuseFactor": [0, 0, 0, 1],
                "specularFactor": [0, 0.2, 0.9],
            }
        },
    ],
    ids=lambda extensions: next(iter(extensions)),
)
def test_colour_that_is_not_in_the_base_shows(document, extensions):
    red, _, blue = centre(loaded(document, (0, 0, 0), extensions=extensions), "albedo")
    assert blue > red + 80


def test_a_metals_colour_may_be_in_a_specular_texture(document):
    glossy = {
        "diffuseTexture": texture(document, (0, 0, 0)),
        "specularGlossinessTexture": texture(document, (255, 200, 0)),
    }
    scene = loaded(document, extensions={"KHR_materials_pbrSpecularGlossiness": glossy})
    assert np.allclose(centre(scene, "albedo"), (255, 200, 0), atol=8)


def test_transmission_takes_the_tint_of_its_volume(document):
    volume = {"thicknessFactor": 1, "attenuationDistance": 1, "attenuationColor": [1, 0, 0]}
    extensions = {
        "KHR_materials_transmission": {"transmissionFactor": 1},
        "KHR_materials_volume": volume,
    }
    # A material is metal unless it says otherwise, and metal transmits nothing.
    assert loaded(document, extensions=extensions).meshes[0].material.transmission == 0
    clear = {"pbrMetallicRoughness": {"metallicFactor": 0}}
    material = loaded(document, extensions=extensions, **clear).meshes[0].material
    assert (material.transmission, *material.color) == pytest.approx((1, 1, 0, 0))


def test_mtoon_ignores_vertex_colours(document):
    document.primitive["attributes"]["COLOR_0"] = document.add(np.zeros((3, 3)))
    assert (
        centre(loaded(document, extensions={MTOON: {"specVersion": "1.0"}}), "albedo") == 255
    ).all()


@pytest.mark.parametrize("through_buffers", [False, True])
@pytest.mark.parametrize(
    ("texels", "wanted"), [(None, (124, 124, 231)), ((255, 0, 255), (124, 0, 231))]
)
def test_mtoons_shade_is_its_own_colour(document, texels, wanted, through_buffers):
    mtoon = {"shadeColorFactor": [0.2, 0.2, 0.8]}
    if texels:
        mtoon["shadeMultiplyTexture"] = texture(document, texels)
    scene = loaded(document, (1, 0.1, 0.1), extensions={MTOON: mtoon})
    view = {"lights": FROM_BEHIND, **VIEW}
    drawn = npr.anime(npr.buffers(scene, **view)) if through_buffers else npr.anime(scene, **view)
    assert np.allclose(drawn[4, 4], wanted, atol=2)


@pytest.mark.parametrize(("mask", "wanted"), [(0, 63), (255, 255)])
def test_mtoons_rim_texture_masks_its_matcap(document, mask, wanted):
    mtoon = {
        "matcapTexture": texture(document, (255,) * 3),
        "rimMultiplyTexture": texture(document, (mask,) * 3),
    }
    assert np.allclose(
        centre(loaded(document, (0.05,) * 3, extensions={MTOON: mtoon}), "anime"), wanted, atol=2
    )


def test_without_normals_faces_are_flat(document):
    document.primitive["attributes"] = {"POSITION": document.add([*POINTS, (1, 1, 0.2)])}
    document.primitive["indices"] = document.add([0, 1, 2, 2, 1, 3], "u2")
    scene = document.load()
    assert np.allclose(centre(scene, "normal"), (0, 0, 1), atol=1e-5)
    assert not npr.strokes(scene, kinds="crease").strokes


def test_a_hidden_node_hides_its_children(document):
    hidden = {"children": [2], "extensions": {"KHR_node_visibility": {"visible": False}}}
    document.json["nodes"] += [hidden, {"mesh": 0}]
    document.json["extensionsRequired"] = ["KHR_node_visibility"]
    assert len(document.load().meshes) == 1


@pytest.mark.parametrize(
    ("extension", "properties", "named"),
    [
        ("KHR_materials_iridescence", {"iridescenceFactor": 1}, "iridescence"),
        ("KHR_materials_diffuse_transmission", {"diffuseTransmissionFactor": 0.5}, "diffuse_trans"),
        ("VENDOR_materials_fur", {}, "VENDOR_materials_fur"),
        (MTOON, {"uvAnimationScrollXSpeedFactor": 1}, "uvAnimation"),
    ],
)
def test_what_is_not_drawn_is_reported(document, extension, properties, named):
    with pytest.warns(UserWarning, match=named):
        assert named in loaded(document, extensions={extension: properties}).warnings[0]
    with pytest.warns(UserWarning, match=named):
        document.load(strict=True)


def test_a_feature_that_is_switched_off_is_not_reported(document):
    assert not loaded(
        document, extensions={"KHR_materials_iridescence": {"iridescenceFactor": 0}}
    ).warnings


def test_ktx2_textures_are_left_out_with_a_warning(document):
    document.json["extensionsRequired"] = ["KHR_texture_basisu"]
    document.json["textures"] = [{"extensions": {"KHR_texture_basisu": {"source": 0}}}]
    with pytest.warns(UserWarning, match="KTX2"):
        scene = loaded(document, (0, 1, 0), normalTexture={"index": 0})
    assert tuple(centre(scene, "albedo")) == (0, 255, 0)


def test_whole_numbers_may_be_written_as_floats(document):
    document.path.write_text(json.dumps(json.loads(json.dumps(document.json), parse_int=float)))
    assert np.array_equal(npr.load(document.path).meshes[0].vertices, POINTS)


def test_mirrored_bumps_all_light_the_same_way(data):
    """Each row has a modelled bump and three mapped ones, of which two are mirrored."""
    from scipy import ndimage

    scene = npr.load(data / "materials/NormalTangentMirrorTest.glb")
    normal = npr.render(scene, "normal", camera=npr.Orbit(0, 0, orthographic=True), size=600)[
        "normal"
    ]
    bumps, count = ndimage.label(
        ndimage.binary_fill_holes(np.hypot(normal[..., 0], normal[..., 1]) > 0.2)
    )
    found = [np.nonzero(bumps == n) for n in range(1, count + 1) if (bumps == n).sum() > 200]
    assert len(found) == 40
    for y, x in found:
        assert np.corrcoef(x, normal[y, x, 0])[0, 1] > 0.95
        assert np.corrcoef(-y, normal[y, x, 1])[0, 1] > 0.95


def test_mtoons_defaults_are_those_of_its_schema(document):
    material = loaded(document, extensions={MTOON: {"specVersion": "1.0"}}).meshes[0].material
    assert (*material.shade_color, material.rim_power) == pytest.approx((1, 1, 1, 1))


def test_vrm_0_shades_the_lit_texture_if_its_shade_has_none(document):
    paint = texture(document, [(200, 40, 40)])
    grey = {"shader": "VRM/MToon", "vectorProperties": {"_ShadeColor": [0.7, 0.7, 0.7, 1]}}
    document.json["extensions"] = {"VRM": {"materialProperties": [grey]}}
    scene = loaded(document, pbrMetallicRoughness={"baseColorTexture": paint})
    red, green, _ = centre(scene.transformed(rotate=180), "anime", lights=FROM_BEHIND)
    assert 200 > red > 3 * green


def test_specular_glossiness_has_its_own_defaults(document):
    glossy = {
        "KHR_materials_pbrSpecularGlossiness": {"diffuseTexture": texture(document, [(9, 9, 9)])}
    }
    material = loaded(document, (1, 0, 0), extensions=glossy).meshes[0].material
    assert (*material.color, material.specular) == pytest.approx((1, 1, 1, 0.7))


def test_a_pointer_may_animate_a_node(document):
    document.animate(0, "translation", [0, 1], [(0, 0, 0), (5, 0, 0)])
    pointer = {"KHR_animation_pointer": {"pointer": "/nodes/0/translation"}}
    document.json["animations"][0]["channels"][0]["target"] = {
        "path": "pointer",
        "extensions": pointer,
    }
    document.json["extensionsUsed"] = list(pointer)
    assert document.load().at(1).bounds[0, 0] == 5
