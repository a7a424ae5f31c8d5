"""Cutting and refining polylines, against a plain walk along each."""

from itertools import groupby

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from npr._geometry.strokes.polylines import FIRST, LAST, between, cut_where


@settings(max_examples=100)
@given(st.lists(st.lists(st.integers(-1, 1), min_size=1, max_size=6), max_size=5))
def test_a_cut_leaves_each_run_of_one_label_as_a_line(lines):
    place, labels, expected = [], [], []
    for segments in lines:
        row = len(place)
        place += [FIRST, *[0] * (len(segments) - 1), LAST]
        labels += [*segments, 1]
        for label, run in groupby(segments):
            count = len(list(run))
            places = [FIRST, *[0] * (count - 1), LAST] * (label >= 0)
            expected += [(row + i, own, count == len(segments)) for i, own in enumerate(places)]
            row += count
    found = cut_where(np.array(place, int), np.array(labels, int))
    assert list(zip(*found, strict=True)) == expected


def test_points_between_others_move_only_in_the_first_columns():
    points = np.array([(0, 10, 1), (4, 30, 2)])
    found = between(points, np.array([0, 0, 1]), np.array([0, 0.25, 0]), moving=2)
    assert found.tolist() == [[0, 10, 1], [1, 15, 1], [4, 30, 2]]
    with pytest.raises(IndexError, match="not among the points"):
        between(points, np.array([1]), np.array([0.5]))
