"""Which options a part gets, and what is refused."""

import numpy as np
import pytest
import trimesh
from foreign import cast
from shapes import differing, ink
from two_balls import FRONT, balls, outside

import npr
from npr.dataset import OnTheFly, generate

VIEW = {"size": 96, "camera": FRONT}
BALLS = balls()


def test_later_entries_win_and_earlier_ones_fill_in():
    layered = {"*": {"tone": 0.2, "line_width": 4}, "near": {"tone": 1}}
    spelt = {"far": {"tone": 0.2, "line_width": 4}, "near": {"tone": 1, "line_width": 4}}
    assert np.array_equal(*(npr.comic(BALLS, **VIEW, parts=own) for own in (layered, spelt)))
    other_way = npr.comic(BALLS, **VIEW, parts={"near": {"tone": 1}, "*": {"tone": 0}})
    assert ink(other_way)[outside("near", 96) < -4].max() == 0


def test_nothing_to_say_changes_nothing():
    for parts in ({}, {"near": {}}):
        assert np.array_equal(npr.comic(BALLS, **VIEW, parts=parts), npr.comic(BALLS, **VIEW))


def test_an_option_for_every_part_is_that_option_for_the_picture():
    own = {"bands": 2, "darken": 0.8}
    each, whole = npr.toon(BALLS, **VIEW, parts={"*": own}), npr.toon(BALLS, **VIEW, **own)
    inner = np.minimum(outside("near", 96), outside("far", 96)) < -1
    assert np.array_equal(each[inner], whole[inner])
    assert differing(each, whole) == 0 < differing(npr.toon(BALLS, **VIEW), whole)


def test_a_role_counts_as_one_that_a_material_declares():
    declared = npr.comic(balls(role="skin"), **VIEW)
    assert np.array_equal(npr.comic(BALLS, **VIEW, parts={"near": {"role": "skin"}}), declared)
    assert differing(declared, npr.comic(BALLS, **VIEW)) > 0.005


def test_a_hidden_part_is_not_drawn_and_the_others_keep_their_ids():
    out = npr.render(BALLS, ["toon", "id"], **VIEW, parts={"near": {"visible": False}})
    assert np.array_equal(out["toon"], npr.toon(BALLS.meshes[1], **VIEW))
    assert np.unique(out["id"]).tolist() == [0, 2]


@pytest.mark.parametrize(
    ("style", "parts", "kind", "message"),
    [
        ("comic", {"naer": {"tone": 1}}, ValueError, r"parts\['naer'\].*near"),
        ("comic", {"near": {"tone": 2}}, ValueError, r"parts\['near'\]: tone"),
        ("comic", {"near": {"line_wdth": 2}}, TypeError, "line_width"),
        ("comic", {"near": {"size": 20}}, ValueError, "size cannot be given for a part"),
        ("comic", {"near": {"background": "red"}}, ValueError, "only for the whole picture"),
        ("comic", {"near": {"style": "depth"}}, ValueError, "must be a style"),
        ("comic", {"near": {"style": "anime", "blacks": 1}}, TypeError, "anime has no option"),
        ("comic", {"near": 3}, TypeError, "parts"),
        ("comic", ["near"], TypeError, "parts"),
        ("comic", {"*": {"visible": False}}, ValueError, "every part|all"),
        ("anime", {"near": {"tone": 1}}, TypeError, "black-and-white"),
        ("oil", {"near": {"line_width": 1}}, TypeError, "oil has no option"),
        ("pixel", {"near": {"directions": 4}}, ValueError, "cannot be given for a part"),
        ("strokes", {"near": {"style": "comic"}}, ValueError, "in strokes"),
        ("comic_svg", {"near": {"style": "anime"}}, ValueError, "cannot be drawn as SVG"),
    ],
)
def test_what_cannot_be_done_is_refused(style, parts, kind, message):
    with pytest.raises(kind, match=message):
        getattr(npr, style)(BALLS, **VIEW, parts=parts)


def test_images_are_picked_by_ids_that_they_have():
    truth = cast()
    for source, selector, message in [
        (truth.color, 1, "give a mask"),
        ({"color": truth.color, "id": truth.id}, "ball", "give their ids"),
        ({"color": truth.color, "id": truth.id}, 9, "the ids are 0, 1, 2, 3"),
    ]:
        with pytest.raises(ValueError, match=message):
            npr.comic(source, parts={selector: {"tone": 1}})


def test_in_a_dataset_a_selector_that_matches_nothing_is_noted_in_the_row(tmp_path):
    for name in ("hat", "shoe"):
        trimesh.Scene({name: trimesh.creation.icosphere(2)}).export(tmp_path / f"{name}.glb")
    styles = {"inked": {"style": "comic", "parts": {"hat": {"tone": 1}}}}
    job = {"styles": styles, "passes": ["mask"], "views": 1, "size": 48}
    generate(tmp_path, tmp_path / "out", **job, progress=False, workers=1)
    hat, shoe = sorted(npr.dataset.open(tmp_path / "out"), key=lambda sample: sample["model"])
    assert ink(hat["inked"])[hat["mask"]].mean() > 0.95 > ink(shoe["inked"])[shoe["mask"]].mean()
    assert "'hat'" in shoe["warnings"]
    assert not hat["warnings"]
    assert np.array_equal(OnTheFly(tmp_path / "hat.glb", **job)[0]["inked"][24, 24], (0, 0, 0))
