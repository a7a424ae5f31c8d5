"""PDF, SVG and DXF files, as other libraries read them."""

import io
import json
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pypdf
import pytest
import trimesh
from PIL import Image
from scipy import ndimage
from scipy.spatial import KDTree
from shapes import cube, ink, sphere

import npr

MM_A_POINT = 25.4 / 72
FRONT = npr.Orbit(0, 0, orthographic=True)
AWKWARD = "<b> & (Ø 5) \\ 100%"


def page_of(path):
    (page,) = pypdf.PdfReader(path).pages
    return page


def lines_in(page):
    """Each stroked path, in millimetres."""
    paths = []

    def visit(operator, operands, matrix, _):
        if operator in (b"m", b"l"):
            paths.extend([[]] * (operator == b"m"))
            paths[-1].append([*map(float, operands), 1] @ np.reshape(matrix, (3, 2)) * MM_A_POINT)

    page.extract_text(visitor_operand_before=visit)
    return list(map(np.array, paths))


def washer(**options):
    """60 across and 10 thick, with a hole of 20, all as coarse as a CAD program exports them."""
    solid = trimesh.creation.annulus(10, 30, 10, sections=32)
    return npr.strokes(npr.Mesh(solid.vertices, solid.faces), **{"camera": FRONT} | options)


@pytest.mark.parametrize("channels", [3, 4])
def test_pixels_lose_nothing(tmp_path, channels):
    noise = np.random.default_rng(0).integers(0, 256, (60, 90, channels), np.uint8)
    npr.save(noise, tmp_path / "a.pdf", dpi=300)
    page = page_of(tmp_path / "a.pdf")
    assert np.array_equal(page.images[0].image, noise)
    assert (page.mediabox.width, page.mediabox.height) == pytest.approx((21.6, 14.4))


def test_a_drawing_and_a_panel_are_vectors_at_their_printed_size(tmp_path):
    given = {"size": (600, 300), "dpi": 300}
    npr.save(npr.strokes(sphere(), **given), tmp_path / "a.pdf")
    for page in map(page_of, [tmp_path / "a.pdf", io.BytesIO(npr.comic_pdf(sphere(), **given))]):
        assert (page.mediabox.width, page.mediabox.height) == pytest.approx((144, 72))
        assert lines_in(page)
        assert not page.images


@pytest.mark.parametrize("page", [None, "A4"])
def test_circles_are_true_to_scale_and_smooth(tmp_path, page):
    """The polygon's own sides would be 0.29 mm short of the larger circle."""
    washer().save(tmp_path / "a.pdf", scale=2, metres_per_unit=0.001, page=page)
    sheet = page_of(tmp_path / "a.pdf")
    middle = np.array([sheet.mediabox.width, sheet.mediabox.height], float) * MM_A_POINT / 2
    small, large = sorted(lines_in(sheet), key=np.ptp)
    for points, radius in ((small, 20), (large, 60)):
        on_it = np.vstack([points, (points[1:] + points[:-1]) / 2])
        assert np.hypot(*(on_it - middle).T) == pytest.approx(radius, abs=0.04)


@pytest.mark.parametrize(("preset", "sides"), [("pen", (25, 25)), ("technical", (22, 28))])
def test_a_coarse_polygon_keeps_to_its_ground_truth(preset, sides):
    angles = np.cumsum(np.tile(sides, 7) * 360 / 350) * np.pi / 180
    rim = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    plate = npr.Mesh(rim, [(0, n, n + 1) for n in range(1, 13)])
    camera = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.2)
    lines = {"style": "lines", "line_width": 1, "preset": preset}
    out = npr.render(plate, {"a": lines, "mask": {}}, camera=camera)
    assert ndimage.distance_transform_edt(~out["mask"])[out["a"][..., 0] < 128].max() < 2.3


def test_svg_and_dxf_have_the_same_scale(tmp_path):
    given = {"scale": 0.5, "metres_per_unit": 0.001}
    root = ElementTree.fromstring(washer().to_svg(**given))
    assert float(root.get("width").removesuffix("mm")) == pytest.approx(
        float(root.get("viewBox").split()[2])
    )
    pairs = " ".join(own.get("d").strip("MZ") for own in root.iterfind(".//{*}path")).split()
    points = np.array([own.split(",") for own in pairs], float)
    assert np.ptp(points, axis=0) == pytest.approx(30, abs=0.02)
    washer().save(tmp_path / "a.dxf", **given)
    document = ezdxf.readfile(tmp_path / "a.dxf")
    assert document.units == ezdxf.units.MM
    assert not document.audit().has_errors
    radii = sorted(own.dxf.radius for own in document.modelspace())
    assert radii == pytest.approx([5, 15], abs=0.02)


def test_hidden_lines_are_whole_in_dxf_and_dashed_by_their_line_type(tmp_path):
    side = washer(camera=npr.Orbit(90, 0, orthographic=True), hidden="dashed")
    side.save(tmp_path / "a.dxf", scale=1, metres_per_unit=0.001)
    hidden = ezdxf.readfile(tmp_path / "a.dxf").modelspace().query('*[linetype=="HIDDEN"]')
    spans = np.array([np.ptp(own.get_points("xy"), axis=0) for own in hidden])
    assert spans == pytest.approx(np.array([(10, 0), (10, 0)]), abs=0.05)


@pytest.mark.parametrize(
    ("view", "options", "message"),
    [
        (npr.Orbit(), {"scale": 1, "metres_per_unit": 1}, "orthographic"),
        (FRONT, {"scale": 1}, "metres_per_unit"),
        (FRONT, {"metres_per_unit": 1}, "needs a scale"),
        (FRONT, {"scale": 0, "metres_per_unit": 1}, "scale"),
        (FRONT, {"scale": 1, "metres_per_unit": 1000}, "check its unit"),
        (FRONT, {"scale": 5, "metres_per_unit": 0.001, "page": "A5"}, "300 x 300 mm"),
    ],
)
def test_a_scale_that_cannot_be_true_is_refused(tmp_path, view, options, message):
    with pytest.raises(ValueError, match=message):
        washer(camera=view).save(tmp_path / "a.pdf", **options)
    assert not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def step(data):
    return npr.load(data / "formats/other/featuretype.STEP")


def test_a_section_of_a_step_file_measures_right(step, tmp_path):
    """It is 5 x 1.375 inches there, and the file gives its hole a radius of 0.194718."""
    npr.strokes(step.cut((0, 0, 0), (0, 0, 1)), camera=FRONT).save(tmp_path / "a.pdf", scale=0.5)
    lines = lines_in(page_of(tmp_path / "a.pdf"))
    assert np.ptp(np.vstack(lines), axis=0) == pytest.approx([63.5, 17.4625], abs=0.1)
    hole = max(lines, key=len)
    assert np.ptp(hole, axis=0) == pytest.approx(4.9458, abs=0.1)


@pytest.mark.parametrize("view", [(0, 0), (90, 0), (0, 90), (180, 0)])
def test_no_hidden_line_runs_along_a_visible_one(step, view):
    drawing = npr.strokes(step, camera=npr.Orbit(*view, orthographic=True), hidden=True, size=1000)

    def along(visible):
        pairs = (
            pair
            for own in drawing.strokes
            if own.visible == visible
            for pair in zip(own.points[:-1], own.points[1:], strict=True)
        )
        return np.vstack([np.linspace(a, b, int(10 * np.hypot(*(b - a))) + 1) for a, b in pairs])

    is_on_one = KDTree(along(True)).query(along(False))[0] < 0.1
    # Lines that cross or touch are that close for a short way only.
    assert np.convolve(is_on_one, np.ones(60), "valid").max() < 60


@pytest.fixture(scope="module")
def pair():
    scene = npr.Scene([cube(1, (-1, 0, 0), name="box"), sphere(0.5, (1, 0, 0), name="ball")])
    return npr.strokes(scene, camera=FRONT)


def test_lettering_stays_text(pair, tmp_path):
    lettered = npr.text(pair, f"{AWKWARD}\nsecond", (40, 30), angle=10, color="red")
    found = [own.text for own in ElementTree.fromstring(lettered.to_svg()).iterfind(".//{*}text")]
    assert found == [AWKWARD, "second"]
    for suffix in ("pdf", "dxf"):
        lettered.replace(strokes=lettered.strokes[:1]).save(tmp_path / f"a.{suffix}")
    assert AWKWARD in page_of(tmp_path / "a.pdf").extract_text()
    texts = ezdxf.readfile(tmp_path / "a.dxf").modelspace().query("TEXT")
    assert [own.plain_text() for own in texts] == [AWKWARD, "second"]
    assert "<text" not in pair.to_svg()


def test_lettering_is_where_it_would_be_on_the_picture(pair):
    given = {"anchor": "bottom_right", "align": "center", "angle": 20}
    after = npr.text(npr.lines(pair), "Fig. 1\nfront", (300, 100), **given)
    before = npr.lines(npr.text(pair, "Fig. 1\nfront", (300, 100), **given))
    assert np.abs(ink(after) - ink(before)).max() < 0.05


@pytest.mark.parametrize("position", [None, (256, 60)])
def test_a_label_points_at_its_part(pair, position):
    labelled = npr.text(npr.text(pair, "12", position, part="ball"), "14", part=1)
    labels = json.loads(labelled.to_json())["labels"]
    for label, x in zip(labels, (1, -1), strict=True):
        middle = pair.camera.K[:2] @ [*(pair.camera.world_to_camera @ (x, 0, 0, 1))[:2], 1]
        way = (label["target"] - middle) / pair.camera.K[0, 0]
        assert np.linalg.norm(way, 2 if x == 1 else np.inf) == pytest.approx(0.5, abs=0.01)
        assert np.abs(label["centre"] - middle).max() > 0.5 * pair.camera.K[0, 0]
    halfway = np.rint(0.25 * np.array(labels[0]["centre"]) + 0.75 * np.array(labels[0]["target"]))
    x, y = halfway.astype(int)
    assert ink(npr.lines(labelled))[y - 1 : y + 2, x - 1 : x + 2].max() > 0.3
    assert 'id="leader"' in labelled.to_svg()


def test_what_a_label_cannot_do(pair):
    with pytest.raises(ValueError, match="nearest names are 'ball'"):
        npr.text(pair, "a", part="bal")
    with pytest.raises(ValueError, match="glow does not apply"):
        npr.text(pair, "a", (0, 0), glow=3)
    with pytest.raises(ValueError, match="part needs a Drawing"):
        npr.text(Image.new("RGB", (9, 9)), "a", part=1)
    with pytest.raises(TypeError, match="position"):
        npr.text(pair, "a")
    hiding = npr.Scene([cube(2), cube(1, name="core")])
    with pytest.raises(ValueError, match="no line of the part 'core' is seen"):
        npr.text(npr.strokes(hiding), "a", part="core")
