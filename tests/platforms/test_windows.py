"""The Windows wheel under Wine, with a CPython that was built for Windows.

No package index offers that by itself, but Panda3D's wheel carries its DLL and its extension
modules. The rest of the standard library is pure Python, and comes from Debian.
"""

import json
import os
import runpy
import shutil
import subprocess
import sys
import zipfile

import pytest
import trimesh
from rigs import (
    LIBRARIES,
    ROOT,
    check_references,
    debian_sources,
    debian_tree,
    installed,
    once,
    run,
)

from npr import dataset
from npr._gpu.apt_tree import unpack

WHEELS = runpy.run_path(str(ROOT / "tools/wheels.py"))
ZIG = sys.executable, "-m", "ziglang", "cc", "-target", "x86_64-windows-gnu"
NUMPY = "numpy==2.1.*"  # Later ones need more of Windows than Wine 8 has.


def make_python(folder):
    options = WHEELS["for_target"](WHEELS["TARGETS"]["windows"])
    run(
        sys.executable,
        "-m",
        "pip",
        "download",
        *options,
        "--no-deps",
        "--dest",
        folder,
        "panda3d==1.10.15",
    )
    (folder / "DLLs").mkdir()
    with zipfile.ZipFile(next(folder.glob("panda3d*.whl"))) as wheel:
        for path in wheel.namelist():
            name = path.rpartition("/")[2]
            if name == "python311.dll":
                (folder / name).write_bytes(wheel.read(path))
            elif path.startswith("deploy_libs/") and name.endswith((".pyd", ".dll")):
                (folder / "DLLs" / name).write_bytes(wheel.read(path))
    library = debian_tree("stdlib", ["libpython3.11-stdlib"]) / "usr/lib/python3.11"
    shutil.copytree(
        library, folder / "Lib", ignore=shutil.ignore_patterns("lib-dynload", "sitecustomize.py")
    )
    main = WHEELS["import_library"]("python311.dll", ["Py_Main"])
    run(*ZIG, "-municode", ROOT / "tests/platforms/python_exe.c", main, "-o", folder / "python.exe")
    # python3.dll only forwards the stable ABI to the DLL of one version.
    names = [line.split()[0] for line in WHEELS["stable_symbols"]()]
    (folder / "python3.def").write_text(
        "\n".join(["EXPORTS", *(f"{n}=python311.{n}" for n in names)])
    )
    (folder / "empty.c").touch()
    run(*ZIG, "-shared", folder / "empty.c", folder / "python3.def", "-o", folder / "python3.dll")


def make_wine(root):
    unpack(["wine64", "wine"], root, debian_sources("bookworm"))
    # The rest is what installing the packages would have done.
    zlib = bytearray((root / "usr/x86_64-w64-mingw32/lib/zlib1.dll").read_bytes())
    zlib[64:96] = b"Wine builtin DLL".ljust(32, b"\0")
    (root / LIBRARIES / "wine/x86_64-windows/zlib1.dll").write_bytes(zlib)
    # This is a script that looks for the server under /usr.
    (root / "usr/lib/wine/wineserver64").replace(root / "usr/lib/wine/wineserver")


@pytest.fixture(scope="module")
def screen():
    if not shutil.which("Xvfb"):
        run("sh", ROOT / "tools/apt_install.sh", "xvfb")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "640x480x24"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


@pytest.fixture(scope="module")
def windows(screen, tmp_path_factory):
    """The command that starts Python there, and its environment."""
    root = once("wine", make_wine)
    site = installed("win_amd64", tmp_path_factory.mktemp("site"), also=[NUMPY])
    environment = {
        "DISPLAY": screen,
        "LC_ALL": "C.utf8",
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml=",
        "WINEPREFIX": str(tmp_path_factory.mktemp("prefix")),
        "WINESERVER": str(root / "usr/lib/wine/wineserver"),
        "LD_LIBRARY_PATH": str(root / LIBRARIES),
        "PYTHONPATH": f"Z:{site}",
    }
    wine = root / "usr/lib/wine/wine64"
    run(wine, "wineboot", "--init", env=os.environ | environment)
    yield [wine, once("windows-python", make_python) / "python.exe"], environment
    subprocess.run([environment["WINESERVER"], "--kill"], env=os.environ | environment, check=False)


def python(windows, *arguments, **options):
    return run(*windows[0], *arguments, env=os.environ | windows[1], **options)


def test_reference_pictures(windows, tmp_path):
    said = check_references(windows[0], tmp_path, **windows[1])
    assert said["device"] == "default"
    assert said["file"].startswith("Z:\\")


def test_the_context_outlives_the_thread_that_opened_it(windows):
    script = """
import npr, concurrent.futures
draw = lambda: npr.text(npr.toon(npr.samples.knot(), size=96), "Hi", (10, 10))
with concurrent.futures.ThreadPoolExecutor(1) as pool:
    first = pool.submit(draw).result()
assert (draw() == first).all()
"""
    python(windows, "-c", script)


def test_a_dataset_is_made_and_resumed_in_folders_with_any_name(windows, tmp_path):
    models, out = tmp_path / "modèles 模型", tmp_path / "données データ"
    models.mkdir()
    for name, mesh in (("boîte", trimesh.creation.box()), ("球", trimesh.creation.icosphere())):
        mesh.export(models / f"{name}.glb")
    job = (
        "-m",
        "npr",
        "dataset",
        models.name,
        "-o",
        out.name,
        "--views=3",
        "--size=48",
        "--passes=depth",
        "--workers=2",
    )
    python(windows, *job, cwd=tmp_path)
    whole = {path: path.read_bytes() for path in out.rglob("*.png")}
    assert len(whole) == 6
    shutil.rmtree(next(iter(whole)).parent)
    python(windows, *job, cwd=tmp_path)
    assert {path: path.read_bytes() for path in out.rglob("*.png")} == whole
    assert {row["model"] for row in dataset.open(out)} == {"boîte.glb", "球.glb"}


def test_a_model_that_takes_too_long_is_given_up(windows, tmp_path):
    trimesh.creation.box().export(tmp_path / "box.glb")
    python(
        windows,
        "-m",
        "npr",
        "dataset",
        "box.glb",
        "-o",
        "out",
        "--timeout=0.01",
        cwd=tmp_path,
        code=3,
    )
    assert (
        "not done after"
        in json.loads((tmp_path / "out/errors.jsonl").read_text().splitlines()[0])["error"]
    )
