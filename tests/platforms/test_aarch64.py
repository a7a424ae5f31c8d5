"""The aarch64 wheel, with Debian's Python and Mesa for that processor, under qemu."""

from references import NAMES
from rigs import check_references, debian_tree, installed_on_linux

from npr._gpu.private_mesa import PACKAGES, VENDOR_FILE, VENDORS


def test_reference_pictures(tmp_path):
    qemu = debian_tree("qemu", ["qemu-user-static"]) / "usr/bin/qemu-aarch64-static"
    root = debian_tree("arm64", ["python3", *PACKAGES], architecture="arm64")
    site, libraries = (
        installed_on_linux("aarch64", tmp_path / "site"),
        root / "usr/lib/aarch64-linux-gnu",
    )
    search = f"LD_LIBRARY_PATH={libraries}:{root / 'lib/aarch64-linux-gnu'}"
    said = check_references(
        [qemu, "-cpu", "cortex-a72", "-L", root, "-E", search, root / "usr/bin/python3.11"],
        tmp_path,
        NAMES,
        PYTHONHOME=root / "usr",
        PYTHONPATH=site,
        LIBGL_DRIVERS_PATH=libraries / "dri",
        **{VENDORS: root / VENDOR_FILE},
    )
    assert "128 bits" in said["renderer"]
