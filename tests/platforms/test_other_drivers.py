"""The x86-64 wheel draws the reference pictures with other drivers than this machine's."""

import os
import sys

import pytest
from rigs import LIBRARIES, check_references, debian_tree, installed_on_linux, run

from npr._gpu.private_mesa import PACKAGES, VENDOR_FILE, VENDORS


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return installed_on_linux("x86_64", tmp_path_factory.mktemp("site"))


def with_mesa(suite, site, folder):
    """Under that suite's own loader, as its Mesa needs its own C library."""
    name = f"mesa-{suite}"
    root = debian_tree(name, PACKAGES, (suite, f"{suite}-backports"))
    search = f"{root / LIBRARIES}:{root / LIBRARIES.removeprefix('usr/')}"
    loader = next(root.glob("**/x86_64-linux-gnu/ld-linux-x86-64.so.2"))
    python = [loader, "--library-path", search, os.path.realpath(sys.executable)]
    # Releases of Mesa that share a cache cut each other's index short, and die with a bus error.
    own = {VENDORS: root / VENDOR_FILE, "MESA_SHADER_CACHE_DIR": root / "shader-cache"}
    said = check_references(python, folder, PYTHONPATH=site, **own)
    assert said["file"].startswith(str(site))
    return int(said["gl_version"].partition("Mesa ")[2].split(".")[0])


def test_mesa_25(site, tmp_path):
    assert with_mesa("bookworm", site, tmp_path) == 25


def test_mesa_26(site, tmp_path):
    assert with_mesa("trixie", site, tmp_path) >= 26


def test_softpipe(site, tmp_path):
    said = check_references([sys.executable], tmp_path, PYTHONPATH=site, GALLIUM_DRIVER="softpipe")
    assert said["renderer"] == "softpipe"


def test_the_path_for_gpus_within_the_limits_of_macos(site):
    limits = {"MESA_GL_VERSION_OVERRIDE": "4.1FC", "MESA_GLSL_VERSION_OVERRIDE": "410"}
    as_on_a_gpu = (
        "import sys, npr._cli, npr._gpu.driver as driver; driver.SOFTWARE_RENDERERS = ();"
        "sys.exit(npr._cli.main(['info', '--check']))"
    )
    said = run(
        sys.executable, "-c", as_on_a_gpu, env=os.environ | limits | {"PYTHONPATH": str(site)}
    )
    assert "gl_version: 4.1" in said
    assert "software: False" in said
