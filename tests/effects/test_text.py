"""Lettering."""

from importlib import resources

import freetype
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from scipy import ndimage
from shapes import ink, sphere

import npr

WHITE = np.full((200, 300, 3), 255, np.uint8)
ROBOTO = str(resources.files("npr") / "_font" / "Roboto-Medium.ttf")


def cropped(cover):
    rows, columns = ndimage.find_objects((cover > 0.5).astype(int))[0]
    return cover[rows, columns]


@pytest.fixture(scope="module")
def postscript_font(tmp_path_factory):
    """One CJK character, drawn as a disc of cubic curves."""
    pen = T2CharStringPen(1000, None)
    pen.moveTo((900, 400))
    for turn in (1, 1j, -1, -1j):
        pen.curveTo(
            *(
                (500 + z.real, 400 + z.imag)
                for z in 400 * turn * np.array([1 + 0.5523j, 0.5523 + 1j, 1j])
            )
        )
    pen.closePath()
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder([".notdef", "disc"])
    builder.setupCharacterMap({0x5186: "disc"})
    builder.setupCFF(
        "Disc",
        {},
        {".notdef": T2CharStringPen(1000, None).getCharString(), "disc": pen.getCharString()},
        {},
    )
    builder.setupHorizontalMetrics({".notdef": (1000, 0), "disc": (1000, 100)})
    builder.setupHorizontalHeader(ascent=900, descent=-100)
    builder.setupNameTable({"familyName": "Disc", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path := tmp_path_factory.mktemp("fonts") / "disc.otf")
    return path


@pytest.mark.parametrize("method", ["hinted", "lcd", "sdf", "msdf", "curves"])
@pytest.mark.parametrize("character", "g&W")
def test_matches_freetypes_own_raster(method, character):
    face = freetype.Face(ROBOTO)
    face.set_pixel_sizes(0, 150)
    face.load_char(
        character,
        freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_HINTING * (method not in ("hinted", "lcd")),
    )
    glyph = face.glyph
    theirs = np.zeros((200, 300))
    rows = np.reshape(glyph.bitmap.buffer, (glyph.bitmap.rows, -1)) / 255
    theirs[150 - glyph.bitmap_top :, 20 + glyph.bitmap_left :][: len(rows), : rows.shape[1]] = rows
    corner = 19.5, 149.5 - 150 * face.ascender / face.units_per_EM
    ours = ink(npr.text(WHITE, character, corner, font_size=150, method=method))
    assert abs(ours - theirs).sum() / theirs.sum() < {
        "hinted": 0.001,
        "lcd": 0.04,
        "sdf": 0.025,
    }.get(method, 0.012)


def test_only_the_multi_channel_field_keeps_corners():
    page = np.full((700, 300), 1.0)
    gaps = {
        m: (
            cropped(ink(npr.text(page, "I", (0, -100), font_size=800, method=m)))[:4, :4] < 0.5
        ).sum()
        for m in ("sdf", "msdf")
    }
    assert gaps["msdf"] <= 1 < gaps["sdf"]


def test_lcd_text_has_coloured_fringes():
    assert [
        np.ptp(npr.text(WHITE, "Hill", (5, 5), method=m), axis=2).max() > 60
        for m in ("hinted", "lcd")
    ] == [False, True]


@pytest.mark.parametrize("method", ["hinted", "msdf", "curves"])
def test_a_postscript_font_as_a_fallback(postscript_font, method):
    cover = ink(
        npr.text(
            WHITE, "\u5186", (9, 9), font=[None, postscript_font], font_size=100, method=method
        )
    )
    assert cover.sum() == pytest.approx(np.pi * 40**2, rel=0.015)


def test_missing_glyphs_and_bad_fonts_are_reported():
    with pytest.warns(UserWarning, match=r"U\+5186"):
        npr.text(WHITE, "a\u5186", (0, 0))
    with pytest.raises(npr.LoadError, match=r"test_text\.py"):
        npr.text(WHITE, "a", (0, 0), font=__file__)


def test_wrapping(postscript_font):
    def shape(string, **options):
        return cropped(ink(npr.text(WHITE, string, (5, 5), font_size=20, **options))).shape

    assert shape("one two three four five", width=100)[1] <= 100
    assert shape("one two three four five", width=100) == shape("one two\nthree four\nfive")
    assert shape("\u5186" * 7, width=62, font=postscript_font) == pytest.approx((64, 56), abs=1)


def test_anchor_and_rotation():
    level, upright = (
        ink(npr.text(WHITE[:, :200], "Fa", (99.5, 99.5), anchor="center", angle=a, font_size=60))
        for a in (0, 90)
    )
    assert abs(np.rot90(level) - upright).max() < 0.05
    assert not ink(npr.text(WHITE, "Fa", (150, 100), anchor="bottom_right"))[:, 152:].any()


def test_outline_glow_and_shadow():
    options = {"font_size": 90, "color": "white"}
    letters = ink(npr.text(WHITE, "L", (60, 30), font_size=90)) > 0.5
    away = ndimage.distance_transform_edt(~letters)
    outlined = ink(
        npr.text(WHITE, "L", (60, 30), outline_width=6, outline_color="black", **options)
    )
    assert outlined[(away > 1.5) & (away < 5.5)].min() > 0.9
    assert not outlined[away > 7.5].any()
    glowing = ink(npr.text(WHITE, "L", (60, 30), glow=10, glow_color="black", **options))
    assert glowing[away.round() == 3].mean() > glowing[away.round() == 8].mean() > 0.02
    shadow = ink(npr.text(WHITE, "L", (60, 30), shadow=(70, 9), **options))
    assert np.subtract(*map(ndimage.center_of_mass, (shadow, letters))) == pytest.approx(
        [9, 70], abs=0.7
    )


@pytest.mark.parametrize("position", [(150, 100), (0, 0), (299, 100), (500, -40)])
@pytest.mark.parametrize("angle", [0, 30])
def test_a_balloon_wraps_and_stays_on_the_page(position, angle):
    words = "A speech that is far too long to be written on one line of this page."
    clear = np.zeros((200, 300, 4), np.uint8)
    solid = npr.text(clear, words, position, box="balloon", font_size=12, angle=angle)[..., 3] > 0
    height, width = np.ptp(np.nonzero(solid), axis=1)
    assert solid[1:-1, 1:-1].sum() == solid.sum() > 5000
    assert 1 < width / height < 2.5


def test_a_balloon_that_cannot_fit_says_so():
    with pytest.warns(UserWarning, match="font_size"):
        npr.text(np.zeros((40, 40, 3), np.uint8), "many words " * 9, (9, 9), box="balloon")


def test_a_balloon_holds_its_text_and_points_at_its_speaker():
    clear = np.zeros((200, 300, 4), np.uint8)
    drawn = npr.text(
        clear, "a < b\n& c", (150, 60), box="balloon", tail=(40, 180), font_size=20, color="red"
    )
    solid = drawn[..., 3] > 128
    assert not clear.any()
    assert ndimage.label(solid)[1] == 1
    assert solid[170:, :55].any()
    assert (drawn[drawn[..., 3] > 0, 0] == 255).all()  # no dark fringe


def test_labels_in_the_scene():
    view = npr.buffers(sphere(), camera=npr.Camera((0, 0, 8)), size=(300, 200))
    column = view.camera.K[0, 0] * 2 / 8 + 149.5
    assert ndimage.center_of_mass(
        ink(npr.text(WHITE, "O", (2, 0, 0), camera=view))
    ) == pytest.approx((99.5, column), abs=1.2)
    assert [ink(npr.text(WHITE, "O", (0, 0, z), camera=view)).any() for z in (1, -1, 9)] == [
        True,
        False,
        False,
    ]
