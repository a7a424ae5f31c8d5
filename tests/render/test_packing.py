"""A renderer's later frames check, convert and pack a caller's buffers in one pass."""

import warnings

import numpy as np
import pytest
from foreign import cast

import npr
from npr._base import conversions

NEAR, FAR = 1.0, 30.0
SIZE = 151, 133  # Neither is a whole number of tiles or bands.


def plain(eye_x):
    truth = cast(SIZE, eye=(eye_x, 2.0, 4.0))
    return {"color": truth.color, "depth": truth.depth, "normal": truth.normal}


def strided(array):
    return np.asfortranarray(array.repeat(2, axis=1))[:, ::2]


def zbuffer(depth):
    return np.where(depth > 0, (1 / NEAR - 1 / depth.clip(NEAR)) / (1 / NEAR - 1 / FAR), 1)


FORMS = {
    "plain": lambda own: own,
    "doubles": lambda own: {
        k: strided(v / (255 if k == "color" else np.float64(1))) for k, v in own.items()
    },
    "opengl": lambda own: (
        {k: v[::-1] for k, v in (own | {"depth": zbuffer(own["depth"])}).items()}
        | {"flip": True, "near": NEAR, "far": FAR}
    ),
    "maps": lambda own: (
        own
        | {
            "normal": np.rint(own["normal"][..., ::-1] * 32767.5 + 32767.5).astype(">u2"),
            "normal_space": "bgr",
            "color": ((own["color"] / 255) ** 2.2).astype("f2"),
            "color_space": "linear",
        }
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_later_frame_is_as_its_converted_buffers(form, monkeypatch):
    first, later = (FORMS[form](plain(x)) for x in (2.2, 1.5))
    renderer, reference = (npr.Renderer("anime", quality="fast") for _ in range(2))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        renderer(first)
        reference(npr.Buffers(**first))
        expected = reference(npr.Buffers(**later))
    sizes, convert = [], conversions._core.convert

    def measured(source):
        sizes.append(source[1].shape[0])
        return convert(source)

    monkeypatch.setattr(conversions._core, "convert", measured)
    assert np.array_equal(renderer(later), expected)
    assert set(sizes) == {1}  # Only rows of probes are converted apart.


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("color", np.nan, "color has NaN"),
        ("color", 200, "divide by 255"),
        ("depth", [-1, -2], "depth has negative values"),
    ],
)
def test_a_later_frame_is_still_checked(name, value, message):
    first, later = (FORMS["doubles"](plain(x)) for x in (2.2, 1.5))
    later[name][-1, :2] = value
    renderer = npr.Renderer("comic", quality="fast")
    expected = renderer(first)
    with pytest.raises(ValueError, match=message):
        renderer(later)
    assert np.array_equal(renderer(first), expected)


def test_a_later_frame_may_show_nothing():
    renderer = npr.Renderer("comic")
    renderer({"depth": (depth := plain(2.2)["depth"])})
    assert renderer({"depth": np.zeros_like(depth)}).min() == 255
