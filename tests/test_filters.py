"""Filters against SciPy, scikit-image and plain NumPy."""

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage
from skimage import feature
from skimage import filters as reference

from npr import filters

IMAGE = ndimage.gaussian_filter(np.random.default_rng(0).random((37, 45, 3)), (1, 1, 0)).round(1)
IMAGE += np.random.default_rng(1).normal(0, 0.02, IMAGE.shape)
GREY = IMAGE @ [0.2126, 0.7152, 0.0722]


def windows(image, radius):
    """(height, width, channels, rows, columns)."""
    padded = np.pad(image, ((radius,) * 2, (radius,) * 2, (0, 0)), mode="edge")
    return sliding_window_view(padded, (2 * radius + 1,) * 2, axis=(0, 1))


def gaussian(image, sigma):
    return ndimage.gaussian_filter(image, sigma, mode="nearest", axes=(0, 1))


@pytest.mark.parametrize(("name", "scale"), [("roberts", 1), ("sobel", 2**0.5), ("scharr", 2**0.5)])
def test_gradients(name, scale):
    assert np.allclose(
        getattr(filters, name)(GREY), scale * getattr(reference, name)(GREY), atol=1e-5
    )


def test_canny():
    ours, theirs = (
        filters.canny(GREY, low=0.02, high=0.06) > 0,
        feature.canny(GREY, 1, 0.08, 0.24, mode="nearest"),
    )
    assert theirs.sum() > 100
    assert (ours != theirs)[2:-2, 2:-2].sum() < 0.05 * theirs.sum()


def test_dog_and_xdog():
    assert np.allclose(
        filters.dog(IMAGE, sigma=1.5, ratio=2), gaussian(IMAGE, 1.5) - gaussian(IMAGE, 3), atol=1e-5
    )
    sharp = 21 * gaussian(GREY, 1) - 20 * gaussian(GREY, 1.6)
    assert np.allclose(
        filters.xdog(GREY), np.where(sharp >= 0.3, 1, 1 + np.tanh(10 * (sharp - 0.3))), atol=1e-3
    )


def test_bilateral():
    near, distance = windows(IMAGE, 4), np.hypot(*np.mgrid[-4:5, -4:5])
    apart = ((near - IMAGE[..., None, None]) ** 2).mean(axis=2, keepdims=True)
    weights = np.exp(-0.5 * (apart / 0.05**2 + distance**2 / 4)) * (distance <= 4)
    assert np.allclose(
        filters.bilateral(IMAGE, sigma=2, spread=0.05),
        (near * weights).sum((3, 4)) / weights.sum((3, 4)),
        atol=1e-4,
    )


def test_mean_shift():
    found = filters.mean_shift(IMAGE, radius=3, spread=0.06, iterations=3)
    offsets = np.argwhere(np.hypot(*np.mgrid[-3:4, -3:4]) <= 3) - 3
    agreed = []
    for pixel in np.random.default_rng(2).integers(10, 27, (60, 2)):
        place, color = pixel, IMAGE[tuple(pixel)]
        for _ in range(3):
            near = np.floor(place + 0.5).astype(int) + offsets
            near = near[((IMAGE[tuple(near.T)] - color) ** 2).mean(axis=1) <= 0.06**2]
            place, color = near.mean(axis=0), IMAGE[tuple(near.T)].mean(axis=0)
        agreed.append(np.allclose(found[tuple(pixel)], color, atol=1e-4))
    assert np.mean(agreed) > 0.95


def test_kuwahara():
    near = windows(IMAGE, 3)
    squares = np.array([near[..., y : y + 4, x : x + 4] for y in (0, 3) for x in (0, 3)])
    calmest = squares.var(axis=(4, 5)).sum(axis=3, keepdims=True).argmin(axis=0)
    expected = np.take_along_axis(squares.mean(axis=(4, 5)), calmest[None], axis=0)[0]
    assert np.isclose(filters.kuwahara(IMAGE, radius=3), expected, atol=1e-5).mean() > 0.995


def test_anisotropic_kuwahara_keeps_an_edge_and_removes_noise():
    clean = np.where(np.subtract(*np.mgrid[:64, :64]) > 0, 0.8, 0.2)
    noisy = clean + np.random.default_rng(0).normal(0, 0.04, clean.shape)
    assert (filters.kuwahara(noisy, radius=6, anisotropic=True) - clean).std() < 0.02


def test_posterize():
    assert np.allclose(filters.posterize(IMAGE, levels=5), np.rint(4 * IMAGE) / 4)
    assert np.allclose(
        filters.posterize(np.array([[[0.6, 0.3, 0.15]]]), levels=3, keep_hue=True),
        [0.5, 0.25, 0.125],
    )


def test_dilate_and_erode():
    disc = (np.hypot(*np.mgrid[-2:3, -2:3]) <= 2.5)[..., None]
    assert np.allclose(
        filters.dilate(IMAGE, radius=2.5),
        ndimage.maximum_filter(IMAGE, footprint=disc, mode="nearest"),
    )
    assert np.allclose(
        filters.erode(IMAGE, radius=2.5),
        ndimage.minimum_filter(IMAGE, footprint=disc, mode="nearest"),
    )


@pytest.mark.parametrize("name", filters.__all__)
def test_shape_dtype_and_alpha_are_kept(name):
    rgba = np.random.default_rng(0).integers(0, 256, (9, 7, 4), np.uint8)
    for image in (
        rgba,
        rgba[..., 2:],
        rgba[..., 0],
        rgba.astype(np.uint16) * 257,
        rgba[..., 0] > 99,
        rgba / np.float32(255),
    ):
        result = getattr(filters, name)(image)
        assert (result.shape, result.dtype) == (image.shape, image.dtype)
        assert image.ndim == 2 or np.array_equal(result[..., -1], image[..., -1])
    with pytest.raises(ValueError, match="divide by 255"):
        getattr(filters, name)(rgba * 1.0)
