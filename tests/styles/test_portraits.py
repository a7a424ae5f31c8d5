"""A face keeps its small features, whatever the colour of its skin."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter
from shapes import ink

import npr

SKINS = [(236, 200, 178), (186, 132, 96), (96, 62, 46)]
TEETH, CHEEK = np.s_[336:343, 240:272], np.s_[270:290, 175:195]
PUPIL, WHITE, BROW = np.s_[217:223, 205:211], np.s_[218:222, 193:197], np.s_[189:193, 198:218]


def portrait(skin):
    image = Image.new("RGB", (512, 512), (150, 170, 160))
    pen = ImageDraw.Draw(image)
    pen.ellipse((135, 80, 377, 420), skin)
    pen.chord((125, 50, 387, 270), 180, 360, (40, 28, 22))
    for x in (208, 304):
        pen.ellipse((x - 20, 210, x + 20, 230), (225, 220, 214))
        pen.ellipse((x - 8, 212, x + 8, 228), (24, 18, 16))
        pen.rectangle((x - 22, 187, x + 22, 194), (30, 22, 18))
    pen.ellipse((208, 320, 304, 358), tuple(int(c) for c in np.multiply(skin, (0.9, 0.7, 0.75))))
    pen.ellipse((220, 331, 292, 347), (238, 228, 210))
    grain = np.random.default_rng(0).normal(0, 2, (512, 512, 1))
    return (np.array(image.filter(ImageFilter.GaussianBlur(1))) + grain).clip(0, 255).astype("u1")


def apart(picture, feature):
    return np.linalg.norm(picture[feature].mean((0, 1)) - picture[CHEEK].mean((0, 1)))


@pytest.mark.parametrize("skin", SKINS)
def test_anime_keeps_teeth_eyes_and_brows_apart_from_the_skin(skin):
    photo = portrait(skin)
    picture = npr.anime(photo)
    for feature in (TEETH, WHITE, PUPIL, BROW):
        assert apart(picture, feature) > 0.6 * apart(photo, feature)
    assert picture[CHEEK].std((0, 1)).max() < 2


@pytest.mark.parametrize("skin", SKINS)
def test_comic_inks_pupils_and_brows_and_leaves_teeth_white(skin):
    picture = ink(npr.comic(portrait(skin)))
    assert picture[PUPIL].mean() > 0.8
    assert picture[BROW].mean() > 0.8
    assert picture[TEETH].mean() < 0.1
