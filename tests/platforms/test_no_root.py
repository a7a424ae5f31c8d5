"""`npr install-driver` as the user `nobody`, in a Debian that has Python and apt, and no Mesa."""

import json
import os
import shutil
from pathlib import Path

import pytest
from references import NAMES
from rigs import (
    DRAW,
    debian_sources,
    debian_tree,
    installed_on_linux,
    run,
    write_sources,
    wrong_pictures,
)

NOBODY = 65534
FORKED = """
import os, npr
before = npr.toon(npr.samples.knot(), size=64)
if not os.fork():
    os._exit(int((npr.toon(npr.samples.knot(), size=64) != before).any()))
assert os.wait()[1] == 0
assert "__EGL_VENDOR_LIBRARY_FILENAMES" not in os.environ
"""


@pytest.fixture
def root(tmp_path):
    if os.geteuid():
        pytest.fail("only root can enter another root folder as nobody")
    packages = ["apt", "dpkg", "dash", "coreutils", "base-files", "ca-certificates", "python3"]
    root = tmp_path / "root"
    shutil.copytree(debian_tree("bare", packages), root, symlinks=True)
    installed_on_linux("x86_64", root / "site")
    # It reaches the package mirror in the way that this system does.
    (root / "etc/apt/sources.list").write_text(debian_sources("bookworm"))
    for path in map(Path, ("/etc/resolv.conf", "/etc/hosts", "/etc/ssl/certs/ca-certificates.crt")):
        shutil.copy(path, root / path.relative_to("/"))
    shutil.copytree("/etc/apt/apt.conf.d", root / "etc/apt/apt.conf.d", dirs_exist_ok=True)
    for name in ("null", "urandom"):
        os.mknod(root / "dev" / name, 0o20666, os.stat(f"/dev/{name}").st_rdev)
        (root / "dev" / name).chmod(0o666)
    (root / "tmp").chmod(0o1777)
    (root / "home/nobody").mkdir()
    os.chown(root / "home/nobody", NOBODY, NOBODY)
    yield root
    shutil.rmtree(root)


def test_nobody_installs_a_driver_and_draws(root):
    home = root / "home/nobody"
    proxies = {key: value for key, value in os.environ.items() if key.lower().endswith("_proxy")}
    own = {"HOME": "/home/nobody", "PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "PYTHONPATH": "/site"}

    def python(*arguments, code=0):
        enter = ["chroot", f"--userspec={NOBODY}:{NOBODY}", root, "/usr/bin/python3"]
        return run(*enter, *arguments, code=code, env=own | proxies)

    assert "npr install-driver" in python("-m", "npr", "info", code=4)
    assert "llvmpipe" in python("-m", "npr", "install-driver")
    write_sources(home)
    shutil.copy(DRAW, home)
    assert json.loads(python("/home/nobody/draw.py", "/home/nobody", *NAMES))["software"]
    assert wrong_pictures(home, NAMES) == {}
    python("-c", FORKED)
