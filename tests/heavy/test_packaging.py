"""Each way to install gives a package that renders, away from the checkout."""

import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
RENDER = "import npr; assert npr.comic(npr.samples.knot(), size=64).std() > 20"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """An sdist, and a wheel built from it."""
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True)
    return folder


def test_the_wheel_is_abi3_and_typed(built):
    (wheel,) = built.glob("*-abi3-*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {"npr/py.typed", "npr/_core.pyi"} <= set(archive.namelist())


@pytest.mark.parametrize("way", ["wheel", "sdist", "git"])
def test_install(way, built, tmp_path):
    if way == "git" and not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    oldest = ["numpy==1.24.*"] if sys.version_info < (3, 12) else []
    wanted = {
        "wheel": [*built.glob("*.whl"), *oldest],
        "sdist": [*built.glob("*.tar.gz")],
        "git": [f"git+{ROOT.as_uri()}"],
    }
    subprocess.run([sys.executable, "-m", "venv", tmp_path], check=True)
    subprocess.run([tmp_path / "bin/pip", "install", "--quiet", *wanted[way]], check=True)
    subprocess.run([tmp_path / "bin/python", "-c", RENDER], check=True, cwd=tmp_path)
    command = [tmp_path / "bin/npr", "render", "sample:knot", "-s", "ink", "-o", "a.png"]
    subprocess.run(command, check=True, cwd=tmp_path)
