import pytest
from foreign import cast


@pytest.fixture(scope="session")
def truth():
    return cast()
