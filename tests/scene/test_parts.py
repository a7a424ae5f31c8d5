"""Parts, their names, and the selectors that pick them."""

import pickle
from xml.etree import ElementTree

import numpy as np
import pytest
from gltf_builder import Builder
from shapes import cube

import npr
from npr._cli import main


@pytest.fixture
def knight(tmp_path):
    """Three nodes share one mesh. The body slides 4 along X in a second, with the cape on it."""
    built = Builder(tmp_path / "knight.gltf")
    built.primitive["material"] = 0
    built.json["meshes"][0]["name"] = "Cube.157"
    built.json["materials"] = [{"name": "cloth"}]
    built.json["cameras"] = [{"type": "perspective", "perspective": {"yfov": 1, "znear": 0.1}}]
    built.json["nodes"] = [
        {"name": "Knight", "children": [1, 3]},
        {"name": "Body", "mesh": 0, "children": [2]},
        {"name": "Cape[1]", "mesh": 0, "translation": [0, 2, 0]},
        {"name": "Sword", "mesh": 0, "translation": [0, -2, 0]},
        {"camera": 0, "translation": [0, 0, 9]},
    ]
    built.animate(1, "translation", [0, 1], [[0, 0, 0], [4, 0, 0]])
    return built.load()


def names(scene):
    return [part.name for part in scene.parts]


def test_parts_are_named_after_nodes_and_meshes_keep_their_names(knight):
    assert [part.path for part in knight.parts] == [
        "Knight/Body",
        "Knight/Body/Cape[1]",
        "Knight/Sword",
    ]
    assert [(p.id, p.material.name) for p in knight.parts] == [(n, "cloth") for n in (1, 2, 3)]
    assert {mesh.name for mesh in knight.meshes} == {"Cube.157"}
    assert names(pickle.loads(pickle.dumps(knight))) == names(knight.at(0.5)) == names(knight)


@pytest.mark.parametrize(
    ("selector", "picked"),
    [
        (3, ["Sword"]),
        (np.int32(1), ["Body"]),
        ("S*", ["Sword"]),
        ("Cape[1]", ["Cape[1]"]),
        ("Body", ["Body", "Cape[1]"]),
        ("Knight/Sword", ["Sword"]),
        ("Cube.*", ["Body", "Cape[1]", "Sword"]),
        ("cloth", ["Body", "Cape[1]", "Sword"]),
        (["Sw?rd", 2], ["Cape[1]", "Sword"]),
    ],
)
def test_selectors(knight, selector, picked):
    assert names(knight.only(selector)) == picked


@pytest.mark.parametrize(
    ("selector", "error", "message"),
    [
        ("Swrod", ValueError, "nearest names are 'Sword'"),
        (["Sword", "*cape*"], ValueError, "nearest names are 'Cape"),
        (4, ValueError, "ids are 1 to 3"),
        ([], ValueError, "empty"),
        (True, TypeError, "not bool"),
        (1.0, TypeError, "not float"),
    ],
)
def test_a_selector_that_picks_nothing_is_refused(knight, selector, error, message):
    with pytest.raises(error, match=message):
        knight.without(selector)


def test_what_is_left_still_moves_and_keeps_its_cameras(knight):
    cape = knight.without([1, "Sword"]).edited("Cape*", color="red")
    assert len(cape.cameras) == 1
    (moved,) = cape.at(0.5).meshes
    np.testing.assert_allclose(moved.vertices[0], [2, 2, 0])
    assert moved.material.color == (1, 0, 0)
    assert knight.meshes[1].material.color != (1, 0, 0)


def test_a_part_has_the_id_of_the_id_pass():
    scene = npr.Scene([cube(centre=(x, 0, 0), name=name) for x, name in ((-1, "a"), (1, "b"))])
    ids = npr.render(scene, "id", size=64, camera=npr.Orbit(0, 0))["id"]
    assert {part.name: part.id for part in scene.parts} == {"a": ids[32, 12], "b": ids[32, 52]}


def test_names_stay_text_in_the_table():
    name = "<b>&\x1b[2J\n"
    parts = npr.Scene(cube(name=name)).parts
    assert parts[0].name == name
    assert len(repr(parts).splitlines()) == 2
    assert "\x1b" not in repr(parts)
    cells = ElementTree.fromstring(parts._repr_html_()).findall(".//td")
    assert cells[1].text.startswith("<b>&")


@pytest.mark.usefixtures("knight")
def test_the_command_line_lists_and_picks_parts(tmp_path, capsys):
    path, out = str(tmp_path / "knight.gltf"), str(tmp_path / "a.npy")
    assert main(["parts", path]) == 0
    assert capsys.readouterr().out.strip() == repr(npr.load(path).parts)
    assert main(["render", path, "-o", out, "--size=48", "--only=Body", "--without=Cape*"]) == 0
    assert np.array_equal(np.load(out), npr.comic(npr.load(path).only(1), size=48))
    assert main(["render", path, "-o", out, "--only=Bdy"]) == 2
    assert "'Body'" in capsys.readouterr().err
