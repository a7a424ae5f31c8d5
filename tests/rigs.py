"""What the tests of other platforms share. All that they fetch is kept in build/platforms."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import references
from filelock import FileLock
from PIL import Image

from npr._gpu.apt_tree import unpack

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / "build/platforms"
DRAW = ROOT / "tests/platforms/draw.py"
LIBRARIES = "usr/lib/x86_64-linux-gnu"
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def run(*command, code=0, timeout=3000, **options):
    """What it printed. Wine needs all three of its standard streams to be pipes."""
    done = subprocess.run(
        list(map(str, command)),
        input="",
        capture_output=True,
        timeout=timeout,
        encoding="utf-8",
        errors="replace",
        check=False,
        **options,
    )
    assert done.returncode == code, f"exit code {done.returncode}: {done.stdout}{done.stderr}"
    return done.stdout if code == 0 else done.stdout + done.stderr


def once(name, make):
    """A folder that `make` has filled, in this run or an earlier one."""
    folder, mark = WORK / name, WORK / f"{name}.done"
    WORK.mkdir(parents=True, exist_ok=True)
    with FileLock(WORK / f"{name}.lock"):
        if not mark.exists():
            shutil.rmtree(folder, ignore_errors=True)
            make(folder)
            mark.touch()
    return folder


def debian_sources(*suites):
    """They are on the mirror that this system uses, if it is Debian."""
    listed = run("apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)").split()
    mirror = next(
        (own for own in listed if own.endswith("/debian/")), "http://deb.debian.org/debian"
    )
    return "".join(f"deb [signed-by={KEYRING}] {mirror} {suite} main\n" for suite in suites)


def debian_tree(name, packages, suites=("bookworm",), architecture=None):
    """The packages come from the last of the suites."""
    wanted = [f"--target-release={suites[-1]}", *packages]
    return once(name, lambda folder: unpack(wanted, folder, debian_sources(*suites), architecture))


def installed(wheel_tag, folder, *older_tags, also=()):
    """Our newest wheel for a platform, with all that it needs, as pip would install it there."""
    wheel = max((ROOT / "dist").glob(f"*-{wheel_tag}.whl"), key=os.path.getmtime)
    tags = [f"--platform={tag}" for tag in (wheel_tag, *older_tags)]
    pip = [sys.executable, "-m", "pip", "install", "--only-binary=:all:", "--python-version=3.11"]
    run(*pip, "--no-compile", *tags, "--target", folder, wheel, *also)
    return folder


def installed_on_linux(machine, folder):
    older = (f"manylinux{glibc}_{machine}" for glibc in ("_2_27", "_2_24", "_2_17", "2014"))
    return installed(f"manylinux_2_28_{machine}", folder, *older)


def write_sources(folder):
    photograph = references.source("photograph")
    np.savez(
        folder / "given.npz",
        **references.source("buffers"),
        photograph=photograph,
        size=references.SIZE,
    )


def wrong_pictures(folder, names):
    """The share of pixels that changed, for each picture that has changed too much."""
    shares = {}
    for name in names:
        with Image.open(folder / f"{name}.png") as image:
            shares[name] = references.changed_share(references.stored(name), np.array(image))
    return {
        name: round(share, 4) for name, share in shares.items() if share > references.MOST_CHANGED
    }


def check_references(python, folder, names=references.NAMES, **environment):
    """Draws them with the command `python`, and returns what `npr.info` said there."""
    write_sources(folder)
    said = run(
        *python, DRAW, folder, *names, env=os.environ | {k: str(v) for k, v in environment.items()}
    )
    wrong = wrong_pictures(folder, names)
    assert not wrong, wrong
    return json.loads(said.splitlines()[-1])
