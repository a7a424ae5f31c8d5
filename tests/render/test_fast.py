"""`quality="fast"`."""

import numpy as np
import pytest
import references
from PIL import Image
from scipy import ndimage
from shapes import cube, floor, height_field, ink, quad, rounded_box, sphere, wall

import npr
from npr._gpu import graph

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.56)  # 100 pixels to a unit at 256


def read_backs(monkeypatch, draw):
    """The times that the C core waits for texels: at the end of a job, and before a step."""
    count, run = [0], graph._core.run

    def counted(slots, passes, reads, *rest):
        count[0] += 1 + sum(bool(step and step[2]) for *_, step in passes)
        return run(slots, passes, reads, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(graph._core, "run", counted)
        draw()
    return count[0]


def frame_reads(monkeypatch, name, quality):
    kind, style = name.split("-")
    source = references.source(kind)
    camera = source.cameras[0] if kind == "room" else None
    renderer = npr.Renderer(style, size=references.SIZE, camera=camera, quality=quality)
    return read_backs(monkeypatch, lambda: renderer(source))


@pytest.mark.parametrize(
    "name",
    [
        name
        if name.endswith(("comic", "anime", "pixel", "lines"))
        else pytest.param(name, marks=pytest.mark.slow)
        for name in references.NAMES
    ],
)
def test_a_fast_frame_reads_back_once(name, monkeypatch):
    assert frame_reads(monkeypatch, name, "fast") == 1


@pytest.mark.parametrize("style", ["comic", "pixel"])
def test_glass_needs_no_read_back(style, monkeypatch):
    scene = npr.Scene([cube(1), sphere(detail=2, material=npr.Material(transmission=1))])
    renderer = npr.Renderer(style, size=48, quality="fast")
    assert read_backs(monkeypatch, lambda: renderer(scene)) == 1


def test_the_best_frame_reads_back_for_its_steps(monkeypatch):
    assert frame_reads(monkeypatch, "mesh-comic", "best") == 3


def ink_by_angle(picture, rays=180):
    """The ink along each of some rays from the middle of the page, in pixels."""
    angles, radii = np.linspace(0, 2 * np.pi, rays)[:, None], np.arange(80, 125, 0.25)
    places = 127.5 + radii * np.sin(angles), 127.5 + radii * np.cos(angles)
    levels = ndimage.map_coordinates(1 - picture[..., 0] / 255, places, order=1)
    return levels.sum(axis=1) / 4, (levels * radii).sum(axis=1) / levels.sum(axis=1)


@pytest.mark.parametrize("width", [1, 2, 4, 7, 16])
def test_an_outline_is_unbroken_and_as_wide_as_asked(width, rasteriser):
    options = {"size": 256, "camera": FRONT, "line_width": width, "line_color": "black"}
    picture = npr.render(sphere(), "anime.lines", **options, quality="fast")["anime.lines"]
    widths, middles = ink_by_angle(picture)
    assert widths.mean() == pytest.approx(width, rel=0.12)
    assert widths.min() > 0.65 * width
    assert abs(middles - 100).max() < 0.75
    assert len(np.unique(picture)) > 30  # It is antialiased.


def test_creases_and_borders_of_colour_get_lines():
    drawn = npr.render(
        cube(), ["comic.lines", "mask"], size=200, camera=npr.Orbit(30, 30), quality="fast"
    )
    faces, _ = ndimage.label(drawn["mask"] & (drawn["comic.lines"][..., 0] > 200))
    assert (np.bincount(faces.ravel())[1:] > 1000).sum() == 3
    halves = np.zeros((64, 64, 3), np.uint8)
    halves[:, :32], halves[:, 32:] = (230, 40, 40), (60, 200, 240)
    card = wall().replace(
        uv=[(0, 0), (1, 0), (1, 1), (0, 1)], material=npr.Material(texture=halves)
    )
    lines = npr.render(card, "comic.lines", size=256, camera=FRONT, quality="fast")["comic.lines"]
    best = npr.render(card, "comic.lines", size=256, camera=FRONT)["comic.lines"]
    inks = [(255 - own[60:196, 124:132, 0]).sum(axis=1) for own in (lines, best)]
    assert inks[0] == pytest.approx(inks[1], rel=0.03)
    assert inks[0].min() > 150
    assert lines[40:216, 40:120].min() == 255


def test_tones_and_shadows_are_those_of_the_best_frame():
    scene = npr.Scene([sphere(material=npr.Material((0.5, 0.5, 0.5))), floor(2, -1)])
    for name in ("comic.flat", "anime.shade"):
        best, fast = (npr.render(scene, name, size=256, quality=q)[name] for q in ("best", "fast"))
        unshadowed = npr.render(scene, name, size=256, quality="fast", shadows=False)[name]
        changed = (abs(fast.astype(int) - best) > 16).mean()
        assert changed < 0.015
        assert (abs(unshadowed.astype(int) - best) > 16).mean() > 2 * changed


def test_options_mean_the_same(still_life):
    hard = npr.comic(still_life, size=128, antialias=False, quality="fast")
    assert set(np.unique(hard)) == {0, 255}
    clear = npr.anime(still_life, size=128, background="transparent", quality="fast")
    assert clear[0, 0, 3] == 0
    assert clear[..., 3].max() == 255
    bare = npr.render(still_life, "comic.lines", size=128, line_width=0, quality="fast")
    assert ink(bare["comic.lines"]).max() == 0
    cells = npr.pixel(still_life, size=128, palette="gameboy", quality="fast")
    assert len(Image.fromarray(cells).getcolors()) <= 5


def test_passes_do_not_change(still_life):
    names = ["comic", "depth", "normal", "id", "shadow", "color"]
    best, fast = (npr.render(still_life, names, size=64, quality=q) for q in ("best", "fast"))
    assert all(np.array_equal(best[name], fast[name]) for name in names[1:])


def test_vectors_are_always_traced(still_life):
    with pytest.raises(ValueError, match="does not apply to SVG"):
        npr.comic_svg(still_life, quality="fast")


def test_a_dataset_can_be_fast():
    options = {"size": 64, "views": 2, "passes": ["depth"]}
    best, fast = (
        npr.dataset.OnTheFly("sample:knot", **options, quality=q)[1] for q in ("best", "fast")
    )
    assert fast["options"]["comic"]["quality"] == "fast"
    assert np.array_equal(best["depth"], fast["depth"])
    assert not np.array_equal(best["comic"], fast["comic"])


def test_a_noisy_photograph_gets_one_unbroken_outline():
    y, x = np.indices((512, 512)) - 255.5
    radius, angle = np.hypot(x, y), np.arctan2(y, x)
    photo = np.where((radius < 150)[..., None], (170, 110, 80), (110, 140, 150))
    photo = (photo + np.random.default_rng(0).normal(0, 12, photo.shape)).clip(0, 255)
    ink = 1 - npr.lines(photo.astype(np.uint8), quality="fast")[..., 0] / 255
    is_near, sector = abs(radius - 150) < 3, ((angle / np.pi + 1) * 150).astype(int)
    widths = np.bincount(sector[is_near], ink[is_near]) / np.pi  # a sector's arc is pi long
    assert widths.min() > 0.6 * np.median(widths) > 0.6
    assert ink[~is_near].sum() < 0.02 * ink[is_near].sum()


@pytest.mark.parametrize("azimuth", [-12, -25, -40])
def test_a_ledge_gets_one_unbroken_line_however_narrow_its_side_is(azimuth):
    """It is two pixels high, so its side shows as less than a pixel, or as a little more."""
    low, high = (cube(1).transformed(translate=shift) for shift in ((-0.5, 0, 0), (0.5, 0, 0.02)))
    both = npr.Mesh(
        np.vstack([low.vertices, high.vertices]),
        np.vstack([low.faces, high.faces + len(low.vertices)]),
    ).transformed(translate=(0, 0, -high.vertices[:, 2].max()))
    turned = both.transformed(rotate=(0, -azimuth, 4))
    ink = 1 - npr.lines(turned, camera=FRONT, size=256, quality="fast")[95:160, 120:137, 0] / 255
    assert ink.sum(axis=1).min() > 0.6


def test_a_step_between_two_slanted_faces_is_outlined():
    """They face the same way, as two facets of a round form do, but are far apart."""
    upper = quad([(-1, -0.1, -0.1), (1, -0.1, -0.1), (1, 0.6, -1.5), (-1, 0.6, -1.5)])
    lower = upper.transformed(translate=(0, -0.6, 1.4))
    both = npr.Mesh(
        np.vstack([upper.vertices, lower.vertices]), np.vstack([upper.faces, lower.faces + 4])
    )
    drawn = npr.render(both, "toon.lines", size=256, camera=FRONT, quality="fast")["toon.lines"]
    assert drawn[124:132, 50:200, 0].min(axis=0).max() < 128


def test_a_thin_dark_line_in_a_texture_is_as_dark_wherever_it_falls_among_the_pixels():
    texture = np.full((400, 400, 3), 220, np.uint8)
    texture[199:201] = 150
    card = wall().replace(
        uv=[(0, 0), (1, 0), (1, 1), (0, 1)], material=npr.Material(texture=texture)
    )
    raised = [card.transformed(translate=(0, up, 0)) for up in np.linspace(0, 0.01, 9)]
    drawn = np.array([npr.lines(own, size=256, camera=FRONT, quality="fast") for own in raised])
    darkest = (1 - drawn[:, 115:140, 50:200, 0] / 255).max(axis=1)
    assert darkest.min() > 0.9 * darkest.max() > 0


def test_lines_has_narrow_rounded_edges_and_the_folds_of_a_lone_subject():
    view = {"size": 200, "camera": npr.Orbit(30, 30), "quality": "fast"}
    drawn = npr.render(rounded_box(0.02), ["lines", "mask"], **view)
    faces, _ = ndimage.label(drawn["mask"] & (drawn["lines"][..., 0] > 200))
    assert (np.bincount(faces.ravel())[1:] > 1000).sum() == 4  # It is open, so all walls show.
    groove = height_field(lambda x, z: -0.06 * np.exp(-((x / 0.04) ** 2)), 1, 200)
    assert npr.lines(groove, camera=FRONT, quality="fast")[100:400, 253:259].min(axis=1).max() < 200


def test_close_lines_are_thinned_unless_their_width_is_given():
    bars = npr.Scene(
        [
            cube().transformed(scale=(0.04, 1.6, 0.1), translate=(x, 0, 0))
            for x in np.arange(-6, 7) * 0.08
        ]
    )
    view = {"size": 256, "camera": FRONT, "quality": "fast", "unit": 1}
    thinned, given = (
        1
        - npr.render(bars, "comic.lines", **view, **own)["comic.lines"][128, 96:160, 0].mean() / 255
        for own in ({}, {"line_width": 2.2})
    )
    assert 0.2 < thinned < 0.4 < given


@pytest.mark.parametrize("degrees", [8, 20, 35])
@pytest.mark.parametrize("pixels", [1.2, 2])
def test_two_outlines_that_touch_make_one_solid_line(degrees, pixels):
    bar = cube().transformed(scale=(2.2, pixels / 100, 0.001), rotate=(0, 0, degrees))
    view = {"size": 256, "camera": FRONT, "quality": "fast", "unit": 1}
    drawn = ink(npr.lines(bar, **view))[:, 70:186]
    above, below = np.maximum.accumulate(drawn), np.maximum.accumulate(drawn[::-1])[::-1]
    assert (np.minimum(above, below) - drawn).max() < 0.05
    assert drawn.max(axis=0).min() > 0.9


def test_a_border_of_colour_is_whole_by_the_time_that_it_is_a_quarter_dark():
    y, x = np.indices((400, 400))
    angles, drawn = np.linspace(0, 2 * np.pi, 90)[:, None], []
    ring = 127.5 + np.linspace(35, 65, 61) * np.array([np.sin(angles), np.cos(angles)])
    for step in range(10, 90, 8):
        texture = np.where(np.hypot(x - 199.5, y - 199.5) < 100, 220 - step, 220).astype(np.uint8)
        card = wall().replace(
            uv=[(0, 0), (1, 0), (1, 1), (0, 1)],
            material=npr.Material(texture=np.dstack([texture] * 3)),
        )
        lines = npr.render(card, "comic.lines", size=256, camera=FRONT, quality="fast", unit=1)
        darkest = ndimage.map_coordinates(ink(lines["comic.lines"]), ring, order=1).max(axis=1)
        drawn.append(darkest.max() > 0.25)
        assert darkest.min() > 0.3 * darkest.max() or not drawn[-1]
    assert drawn[-1] > drawn[0]


def test_a_photographs_close_lines_are_smooth_and_stay_apart():
    y, x = np.indices((256, 256))
    band = np.clip(2.25 - abs(y - 110 - x / 8), 0, 1)  # 3.5 pixels wide
    photograph = np.dstack([(40 + 200 * band).astype(np.uint8)] * 3)
    drawn = ink(npr.render(photograph, "anime.lines", quality="fast", unit=1)["anime.lines"])
    columns = np.arange(30, 226)
    sides = [
        ndimage.map_coordinates(drawn, [110 + columns / 8 + aside, columns], order=1)
        for aside in (-1.75, 0, 1.75)
    ]
    assert min(sides[0].min(), sides[2].min()) > sides[1].max() + 0.15


@pytest.mark.parametrize(("radius", "height"), [(0.1, 0.02), (0.2, 0.03), (0.4, 0.04)])
@pytest.mark.parametrize("azimuth", [4, 15])
@pytest.mark.parametrize("quality", ["fast", "best"])
def test_the_contour_of_a_low_rounded_ledge_is_whole(radius, height, azimuth, quality):
    angles = np.linspace(-np.arccos(1 - height / radius), 0, 8)
    profile = [
        (-height, -1),
        *zip(radius * (np.cos(angles) - 1), radius * np.sin(angles), strict=True),
        (0, 1),
    ]
    count = len(profile)
    ledge = npr.Mesh(
        [(x, y, z) for x in (-1, 1) for y, z in profile],
        [
            face
            for i in range(count - 1)
            for face in ((i, i + 1, count + i), (i + 1, count + i + 1, count + i))
        ],
        crease_angle=90,
    )
    view = {"quality": quality, "camera": npr.Orbit(azimuth, 20), "lighting": False}
    drawn = ink(npr.render(ledge, "comic.lines", **view)["comic.lines"])
    assert drawn[235:272, 200:312].max(axis=0).min() > 0.5


def test_a_line_stays_dark_where_many_others_cross_it():
    post = cube().transformed(scale=(0.02, 2, 0.001))
    rungs = [
        cube().transformed(scale=(0.5, 0.012, 0.001), translate=(0, y, -0.2))
        for y in np.arange(-0.1, 0.1, 0.03)
    ]
    drawn = ink(
        npr.lines(npr.Scene([post, *rungs]), size=256, camera=FRONT, quality="fast", unit=1)
    )
    assert drawn[60:196, 124:131].max(axis=1).min() > 0.8


@pytest.mark.parametrize("unit", [1, 2, 4])
def test_shade_on_a_small_patch_of_skin_stays_white_at_both_qualities(unit):
    head = npr.Scene([sphere().replace(name="head", material=npr.Material(color="#f0c8a8"))])
    view = {"size": 256, "camera": FRONT, "unit": unit, "parts": {"head": {"role": "skin"}}}
    for quality in ("best", "fast"):
        tones = npr.comic(head, dots=False, hatching=False, quality=quality, **view)
        assert tones[150:185, 150:185].min() == 255, quality


def test_a_low_step_on_a_curved_surface_is_drawn():
    """Two pixels high, as a belt on a coat. Its two sides are not quite parallel."""
    coat = height_field(lambda x, y: -0.15 * y**2, 1, 40)
    belt = height_field(lambda x, y: 0.011 - 0.15 * y**2 + 0.2 * (0.25**2 - y**2), 0.25, 20)
    belt = belt.transformed(scale=(2, 1, 1))
    both = npr.Mesh(
        np.vstack([coat.vertices, belt.vertices]),
        np.vstack([coat.faces, belt.faces + len(coat.vertices)]),
    )
    view = {"camera": FRONT, "quality": "fast"}
    assert ink(npr.lines(both, **view))[303:309, 180:332].max(axis=0).min() > 0.5


def test_a_thin_slanted_line_in_a_texture_is_not_dotted():
    texture = np.full((1024, 1024, 3), 220, np.uint8)
    texture[511:513] = 40
    card = wall().replace(
        uv=[(0, 0), (1, 0), (1, 1), (0, 1)], material=npr.Material(texture=texture)
    )
    view = {"size": 256, "camera": FRONT, "quality": "fast"}
    flat = npr.render(card.transformed(rotate=(0, 0, 12)), "anime.flat", **view)["anime.flat"]
    amounts = (220.0 - flat[100:156, 80:176, 0]).clip(0).sum(axis=0)
    assert amounts.min() > 0.7 * amounts.max()


def test_a_lone_speck_fades_but_a_short_stroke_stays():
    def inked(length):
        chip = wall().transformed(scale=(length, 0.004, 1), translate=(0, 0.005, 0.3))
        scene = npr.Scene([wall(), chip])
        view = {"size": 256, "camera": FRONT, "quality": "fast"}
        return ink(npr.render(scene, "toon.lines", **view)["toon.lines"])[118:138, 110:146].max()

    assert inked(0.005) < 0.5 < inked(0.05)


def test_an_antialiased_crease_in_flat_shaded_buffers_is_whole():
    scene = npr.Scene(
        [
            cube(),
            sphere(detail=2)
            .replace(flat_shaded=True, normals=None)
            .transformed(translate=(2, 0, 0)),
        ]
    )
    fine = npr.buffers(scene, size=768, camera=npr.Orbit(20, 25))
    normal = fine.normal.reshape(256, 3, 256, 3, 3).mean(axis=(1, 3))
    depth = fine.depth[1::3, 1::3]
    normal *= (depth > 0)[..., None] / np.linalg.norm(normal, axis=2, keepdims=True).clip(1e-6)
    given = {"normal": normal, "depth": depth, "camera": fine.camera.resized(256)}
    drawn = ink(npr.render(given, "toon.lines", quality="fast")["toon.lines"])
    on_cube = ndimage.binary_erosion(fine.id[1::3, 1::3] == 1)
    faces, _ = ndimage.label(on_cube & (drawn < 0.2))
    assert (np.bincount(faces.ravel())[1:] > 200).sum() == 3


def test_hairlines_of_colour_do_not_thin_the_outline_beside_them():
    stripes = np.full((256, 256, 3), 230, np.uint8)
    stripes[::4] = 130
    card = wall().replace(uv=[(0, 0), (1, 0), (1, 1), (0, 1)])
    ground = [card.replace(material=npr.Material(texture=own)) for own in (stripes, stripes[1:2])]
    view = {"size": 256, "camera": FRONT, "quality": "fast", "unit": 1}
    beside, alone = (
        ink(npr.render([own, wall(0.5, 0.5)], "toon.lines", **view)["toon.lines"])[176:180, 100:156]
        for own in ground
    )
    assert beside.sum() > 0.8 * alone.sum() > 0


@pytest.mark.parametrize("size", [128, 300])
def test_a_floor_gets_no_line_where_it_leaves_the_page(size):
    view = {"size": size, "camera": npr.Camera((0, 1, 6), (0, 1, 0)), "quality": "fast"}
    drawn = npr.render(npr.Scene([sphere(0.3)]).with_floor(), "comic.lines", **view)["comic.lines"]
    assert drawn[-3:].min() == 255
