"""`npr info --check`, and what `npr install-driver` says where it cannot help."""

import platform
import shutil

import pytest

from npr._cli import drivers, main
from npr._gpu import private_mesa
from npr._render.registry import STYLES


def test_this_driver_passes_the_check(capsys):
    assert main(["info", "--check"]) == 0
    said = capsys.readouterr().out
    assert said.count("% of the picture differs") == len(drivers._expected())
    assert "renderer:" in said
    fast = {f"{style}-fast" for style in ("anime", "comic", "lines", "pixel")}
    assert set(drivers._expected()) == {*STYLES, *fast}


def test_a_driver_that_loses_a_part_of_a_picture_fails_it(capsys, monkeypatch):
    expected = drivers._expected()["toon"]
    expected[60:100, 40:80] = 255
    monkeypatch.setattr(drivers, "_expected", lambda: {"toon": expected})
    assert main(["info", "--check"]) == 5
    assert "draws toon wrongly" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("release", "advice"),
    [({"ID": "rocky", "ID_LIKE": "rhel centos"}, "dnf install"), ({"ID": "nixos"}, "Mesa's EGL")],
)
def test_other_distributions_are_told_what_to_install(release, advice, capsys, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    monkeypatch.setattr(platform, "freedesktop_os_release", lambda: release)
    assert main(["install-driver"]) == 1
    assert advice in capsys.readouterr().err


def test_a_failed_download_leaves_nothing_behind(tmp_path, capsys, monkeypatch):
    for name in ("apt-get", "dpkg-deb"):
        (tmp_path / name).write_text("#!/bin/sh\necho 'E: no network'; exit 100\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    assert main(["install-driver"]) == 1
    assert "no network" in capsys.readouterr().err
    assert not list(private_mesa.folder().parent.iterdir())


@pytest.mark.slow
def test_the_bench_is_a_table_to_paste(capsys, monkeypatch):
    monkeypatch.setattr("npr._cli.bench.SECONDS_A_CELL", 0)
    assert main(["info", "--bench"]) == 0
    printed = capsys.readouterr().out
    rows = [line.strip("| ").split(" | ") for line in printed.splitlines() if " x " in line]
    assert "renderer: " in printed
    assert len(rows) == 7
    assert all(float(cell) > 0 for row in rows for cell in row[3:])


def test_an_update_that_reached_no_source_is_shown(tmp_path, capsys, monkeypatch):
    script = """#!/bin/sh
    case "$*" in
    *update) echo 'W: Failed to fetch InRelease';;
    *) echo 'E: unknown'; exit 100;; esac"""
    for name in ("apt-get", "dpkg-deb"):
        (tmp_path / name).write_text(script)
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    assert main(["install-driver"]) == 1
    assert "apt-get update failed:\nW: Failed to fetch" in capsys.readouterr().err
