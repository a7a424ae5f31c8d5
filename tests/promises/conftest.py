from pathlib import Path

import pytest

RELEASES = sorted((Path(__file__).parent / "released").iterdir())


@pytest.fixture(scope="session", params=RELEASES, ids=lambda path: path.name)
def release(request):
    """The folder of one release's public names, and of the files that it wrote."""
    return request.param
