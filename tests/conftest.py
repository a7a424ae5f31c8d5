import os
from pathlib import Path

import pytest
from foreign import cast
from hypothesis import settings

import npr

settings.register_profile("quick", max_examples=25, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def data():
    """The folder of public meshes and photographs."""
    folder = Path(os.environ.get("NPR_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip(f"no public test data in {folder}; set NPR_TEST_DATA")
    return folder


@pytest.fixture(params=["c", "gl"])
def rasteriser(request, monkeypatch):
    """Runs a test through the C rasteriser, and through the OpenGL path that hardware takes."""
    monkeypatch.setenv("NPR_RASTER", request.param)


@pytest.fixture(scope="session")
def still_life():
    return npr.samples.still_life()


@pytest.fixture(scope="session")
def truth():
    """Buffers from a ray cast in NumPy."""
    return cast()


@pytest.fixture
def forgetting_styles():
    """Those that a test defines."""
    yield
    npr._render.registry.OWN_STYLES.clear()


@pytest.fixture
def without_gpu():
    """For a test of Mesa's software driver, such as of drawing on both sides of a fork."""
    if not npr.info()["software"]:
        pytest.skip("it is about a software driver")
