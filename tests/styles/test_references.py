"""Every style still looks as it did. After a change that is meant, run `make references`."""

import pytest
from references import FOLDER, IN_PACKAGE, MOST_CHANGED, NAMES, changed_share, drawn, stored


@pytest.mark.parametrize("name", NAMES)
def test_picture(name):
    assert changed_share(stored(name), drawn(name)) <= MOST_CHANGED


def test_no_picture_is_left_over():
    assert {path.stem for own in (FOLDER, IN_PACKAGE) for path in own.glob("*.png")} == set(NAMES)
