"""Collada as Blender and robot packs write it, and where packs keep their textures."""

import io

import numpy as np
import pytest
from PIL import Image

import npr


def source(name, letters, values):
    params = "".join(f'<param name="{letter}" type="float"/>' for letter in letters)
    count = len(values.split())
    return (
        f'<source id="{name}"><float_array id="{name}a" count="{count}">{values}</float_array>'
        f'<technique_common><accessor source="#{name}a" count="{count // len(letters)}" '
        f'stride="{len(letters)}">{params}</accessor></technique_common></source>'
    )


CORNERS = '<input semantic="VERTEX" source="#v" offset="0"/>'
TEXTURE = '<diffuse><texture texture="sampler" texcoord="paint"/></diffuse>'
TEXT = f"""<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset>{{asset}}</asset>
<library_images><image id="i">{{image}}</image></library_images>
<library_effects><effect id="e"><profile_COMMON>
<newparam sid="surface"><surface type="2D"><init_from>i</init_from></surface></newparam>
<newparam sid="sampler"><sampler2D><source>surface</source></sampler2D></newparam>
<technique sid="t"><lambert>{{look}}</lambert></technique></profile_COMMON></effect>
</library_effects>
<library_materials><material id="m"><instance_effect url="#e"/></material></library_materials>
<library_geometries><geometry id="g"><mesh>{source("p", "XYZ", "0 0 0 1 0 0 0 1 3 2 2 0")}
{source("left", "ST", "0.2 0.5")}{source("right", "ST", "0.8 0.5")}
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="1" material="M">{CORNERS}
<input semantic="TEXCOORD" source="#left" offset="1" set="0"/>
<input semantic="TEXCOORD" source="#right" offset="2" set="1"/><p>0 0 0 1 0 0 2 0 0</p></triangles>
{{more}}</mesh></geometry></library_geometries><library_nodes>{{nodes}}</library_nodes>
<library_visual_scenes><visual_scene id="s"><node id="n"><instance_geometry url="#g">
<bind_material><technique_common><instance_material symbol="M" target="#m">
<bind_vertex_input semantic="paint" input_semantic="TEXCOORD" input_set="{{uv}}"/>
</instance_material></technique_common></bind_material></instance_geometry>{{inner}}</node>
</visual_scene></library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>"""
USUAL = {"asset": "", "more": "", "uv": 0, "nodes": "", "inner": ""}
USUAL |= {"image": "<init_from>two.png</init_from>"}
USUAL |= {"look": "<diffuse><color>0.578 0.127 0.032 1</color></diffuse>"}
RED, BLUE = [200, 0, 0], [0, 0, 200]
TWO = Image.fromarray(np.uint8([[RED] * 4 + [BLUE] * 4]))


@pytest.fixture
def load(tmp_path):
    def loaded(up=None, **parts):
        (tmp_path / "meshes").mkdir(exist_ok=True)
        (tmp_path / "meshes/a.dae").write_text(TEXT.format(**USUAL | parts))
        return npr.load(tmp_path / "meshes/a.dae", up=up)

    return loaded


def color_of(scene):
    view = npr.buffers(scene, size=32, antialias=False)
    return np.median(view.albedo[view.mask], axis=0).tolist()


@pytest.mark.parametrize(
    "edge",
    [
        f'<lines count="1">{CORNERS}<p>2 3</p></lines>',
        f'<linestrips count="1">{CORNERS}<p>1 2 3</p></linestrips>',
        f'<polylist count="1">{CORNERS}<vcount>2</vcount><p>2 3</p></polylist>',
    ],
)
def test_a_loose_edge_is_passed_over(edge, load):
    assert [len(mesh.faces) for mesh in load(more=edge).meshes] == [1]


@pytest.mark.parametrize(("up", "sides"), [(None, (1, 3, 1)), ("z", (1, 3, 1)), ("y", (1, 1, 3))])
def test_up_stands_in_for_the_stated_axis(up, sides, load):
    assert np.allclose(np.ptp(load(up, asset="<up_axis>Z_UP</up_axis>").bounds, axis=0), sides)


def test_its_lengths_are_metres(load):
    scene = load(asset='<unit meter="0.01"/>')
    assert scene.bounds[1, 2] * scene.metres_per_unit == pytest.approx(0.03)


def test_blenders_colours_are_linear(load):
    tool = "<contributor><authoring_tool>Blender 3.4.1</authoring_tool></contributor>"
    assert np.allclose(color_of(load(asset=tool)), (200, 100, 50), atol=1)
    assert np.allclose(color_of(load()), (147, 32, 8), atol=1)


@pytest.mark.parametrize("folder", ["meshes", "textures", "materials/textures", "meshes/Images"])
@pytest.mark.slow
def test_a_texture_is_found_and_lies_on_the_set_that_it_is_bound_to(folder, load, tmp_path):
    npr.save(TWO, tmp_path / folder / "two.png")
    assert [color_of(load(look=TEXTURE, uv=uv)) for uv in (0, 1)] == [RED, BLUE]


def test_a_robots_package_path(load, tmp_path):
    npr.save(TWO, tmp_path / "skins/arm/two.png")
    image = "<init_from>package://robot/skins/arm/two.png</init_from>"
    assert color_of(load(look=TEXTURE, image=image)) == RED


def test_an_embedded_texture_that_is_linked_to_alpha(load):
    TWO.save(stream := io.BytesIO(), "PNG")
    look = TEXTURE + TEXTURE.replace("diffuse", "transparent")
    assert color_of(load(look=look, image=f"<data>{stream.getvalue().hex()}</data>")) == RED


def test_billions_of_instances_are_refused(load):
    link = '<instance_node url="#k{}"/>'
    nodes = "".join(f'<node id="k{n}">{link.format(n + 1) * 2}</node>' for n in range(40))
    with pytest.raises(npr.LoadError, match="1,000,000 meshes"):
        load(nodes=nodes, inner=link.format(0))
