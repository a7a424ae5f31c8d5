"""Nothing is lost and nothing is silent: growth, damage, locks and what is passed over."""

import contextlib
import errno
import json
import os
import shutil
import tarfile
from concurrent.futures import ThreadPoolExecutor

import filelock
import numpy as np
import pytest
from jobs import contents, write_models

import npr
from npr._cli import main
from npr.dataset import _durability, _generating, _parts, _store, generate, verify

TINY = {"size": 24, "styles": [], "passes": ["depth", "mask"], "shard_size": 6}
TINY |= {"progress": False, "workers": 1}
FORMATS = pytest.mark.parametrize("format", ["folder", "webdataset"])


def samples_of(folder):
    return [
        {k: np.asarray(v).tolist() for k, v in sample.items() if k != "shard"}
        for sample in npr.dataset.open(folder)
    ]


@FORMATS
def test_more_models_and_views_add_only_what_is_missing(models, tmp_path, format):
    job = TINY | {"format": format}
    (models / "ring1.obj").rename(tmp_path / "later.obj")
    generate(models, tmp_path / "grown", views=3, **job)
    before = {k: v for k, v in contents(tmp_path / "grown").items() if k.endswith((".npy", ".tar"))}
    (tmp_path / "later.obj").rename(models / "ring1.obj")
    assert generate(models, tmp_path / "grown", views=18, **job).rendered == 3 * 18 - 6
    assert before.items() <= contents(tmp_path / "grown").items()
    generate(models, tmp_path / "fresh", views=18, **job)
    assert samples_of(tmp_path / "grown") == samples_of(tmp_path / "fresh")
    with pytest.raises(ValueError, match="views was at least"):
        generate(models, tmp_path / "grown", views=2, **job)
    assert len(npr.dataset.open(tmp_path / "grown")) == 54


def test_views_that_would_move_are_refused(tmp_path):
    generate("sample:knot", tmp_path, sequence="orbit", views=2, **TINY)
    with pytest.raises(ValueError, match="orbit that has no step"):
        generate("sample:knot", tmp_path, sequence="orbit", views=3, **TINY)


def delete(path):
    path.unlink()


def truncate(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 3])


def flip_a_bit(path):
    data = bytearray(path.read_bytes())
    data[900] ^= 1
    path.write_bytes(data)


@FORMATS
def test_damage_is_found_and_repaired(models, tmp_path, format, capsys):
    out, job = tmp_path / "out", TINY | {"format": format, "views": 4}
    generate(models, out, **job)
    whole, victims = (
        contents(out),
        sorted([*out.glob("samples/*/*/*1.depth.npy"), *out.glob("*/*.tar")]),
    )
    assert main(["dataset", "--verify", str(out)]) == 0
    for harm, victim in zip((delete, truncate, flip_a_bit), victims, strict=True):
        harm(victim)
    faults = verify(out)
    assert len({fault["model"] for fault in faults}) == 3
    assert main(["dataset", str(models), "--out", str(out), "--verify"]) == 1
    assert faults[0]["key"] in capsys.readouterr().out
    assert len(faults) <= generate(models, out, **job).rendered <= len(faults) + 1
    assert contents(out) == whole
    truncate(victims[0])  # a rerun notices this with no help
    assert generate(models, out, **job).rendered > 0
    assert contents(out) == whole


def test_shards_that_were_copied_without_hidden_files_are_kept(models, tmp_path):
    out, job = tmp_path / "out", TINY | {"format": "webdataset", "views": 3}
    generate(models, out, **job)
    whole = contents(out)
    for hidden in list(out.rglob(".*")):
        hidden.unlink()
    assert generate(models, out, **job).rendered == 0
    assert contents(out) == whole


@FORMATS
@pytest.mark.slow
def test_a_power_cut_costs_only_what_was_not_synced(tmp_path, monkeypatch, format):
    models, out = write_models(tmp_path / "models", 7), tmp_path / "out"
    job, synced, add = TINY | {"format": format, "views": 2}, set(), _store.Store.add
    moments = iter(range(7))

    def adding(store, *arguments):
        if (moment := next(moments)) == 5:
            raise KeyboardInterrupt
        patch.setattr(_durability, "SYNC_SECONDS", -1 if moment < 3 else 1e9)
        add(store, *arguments)

    with monkeypatch.context() as patch:
        patch.setattr(
            os, "fsync", lambda handle: synced.add(os.fstat(handle)[1:2] + os.fstat(handle)[6:7])
        )
        patch.setattr(_store.Store, "add", adding)
        with pytest.raises(KeyboardInterrupt):
            generate(models, out, **job)
    unsynced = [p for p in out.rglob("*.npy") if p.stat()[1:2] + p.stat()[6:7] not in synced]
    assert unsynced or format == "webdataset"  # there, a new file may have an old one's number
    for path in unsynced:  # the size reached the disk, and the data did not
        path.write_bytes(bytes(path.stat().st_size))
    assert generate(models, out, **job).rendered <= 8
    generate(models, tmp_path / "whole", **job)
    assert contents(out) == contents(tmp_path / "whole")


def test_a_failed_shard_is_no_empty_tar_and_is_retried(models, tmp_path):
    out, job = tmp_path / "out", TINY | {"format": "webdataset", "views": 3}
    good = contents(models)
    for name in ("ring0.obj", "ring2.obj"):
        (models / name).write_text("f 1 2 3")
    assert generate(models, out, **job).failed == 2
    (shard,) = out.glob("shards/*.tar")
    with tarfile.open(shard) as tar:
        assert len(tar.getnames()) == 9
    for name, data in good.items():
        (models / name).write_bytes(data)
    assert generate(models, out, **job).rendered == 6
    generate(models, tmp_path / "whole", **job)
    assert contents(out) == contents(tmp_path / "whole")


@pytest.mark.parametrize("has_locks", [True, False])
def test_a_second_run_is_refused(models, tmp_path, monkeypatch, has_locks):
    def unsupported(*arguments, **options):
        raise NotImplementedError

    if not has_locks:
        monkeypatch.setattr(filelock, "FileLock", unsupported)
    (tmp_path / "out").mkdir()
    with _durability.locked(tmp_path / "out"), pytest.raises(ValueError, match="another run"):
        generate(models, tmp_path / "out", **TINY)


def test_without_flock_only_a_named_file_blocks_a_run(tmp_path, monkeypatch):
    def unsupported(*_):
        raise OSError(errno.ENOSYS, "no flock here")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", unsupported)
    (tmp_path / ".lock").touch()
    named = pytest.raises(ValueError, match=r"delete .*\.lock\.held")
    with _durability.locked(tmp_path), named, _durability.locked(tmp_path):
        pass


def test_a_part_that_vanishes_is_not_taken_for_a_failed_model(tmp_path, monkeypatch):
    models, out = write_models(tmp_path / "models", 3), tmp_path / "out"
    job, add = TINY | {"format": "webdataset"}, _store.Store.add

    def add_and_lose(store, piece, result):
        add(store, piece, result)
        shutil.rmtree(out / _parts.WORK)

    with monkeypatch.context() as patched:
        patched.setattr(_store.Store, "add", add_and_lose)
        with pytest.raises(FileNotFoundError, match="removed before it was packed"):
            generate(models, out, **job)
    assert generate(models, out, **job).samples == 3
    assert verify(out) == []


@FORMATS
@pytest.mark.slow
def test_two_runs_with_no_lock_leave_no_false_row(tmp_path, monkeypatch, format):
    models, out = write_models(tmp_path / "models", 30), tmp_path / "out"
    monkeypatch.setattr(_generating, "locked", contextlib.nullcontext)
    job = TINY | {"format": format, "views": 2}
    with ThreadPoolExecutor() as pool:
        runs = [pool.submit(generate, models, out, **job) for _ in range(2)]
    for run in runs:
        with contextlib.suppress(OSError):
            run.result()
    if json.loads((out / "manifest.json").read_text())["complete"]:
        assert verify(out) == []
    assert generate(models, out, **job).samples == 60
    assert verify(out) == []


@pytest.mark.filterwarnings("always")
def test_what_cannot_be_read_is_counted_and_named(models, tmp_path, capsys):
    for name in ("a.blend", "b.abc", "c.xyz", "ring0.mtl", "skin.png", "README.md"):
        (models / name).write_text("")
    assert main(["dataset", str(models), "-o", str(tmp_path / "out"), "--size=16"]) == 0
    assert "3 of the files are skipped: a.blend, b.abc, c.xyz" in capsys.readouterr().err
    skipped = npr.dataset.open(tmp_path / "out").skipped
    assert [row["model"] for row in skipped] == ["a.blend", "b.abc", "c.xyz"]
    assert "Blender" in skipped[0]["reason"]


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-8-sig"])
def test_a_job_file_in_any_unicode(tmp_path, encoding):
    text = 'version = "1"\r\nmodels = "sample:knot"\r\nout = "café"\r\n'
    (tmp_path / "job.toml").write_bytes(text.encode(encoding))
    assert generate(config=tmp_path / "job.toml", **TINY).path == tmp_path / "café"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('\nout = "café"', "line 2 .* legacy code page"),
        ('version = "one"', "version must be 1"),
        ("version = 2", "later release"),
        ("out = 3", "where a path must"),
    ],
)
def test_a_job_file_that_cannot_be_read_says_why(tmp_path, text, cause):
    (tmp_path / "job.toml").write_bytes(text.encode("cp1252"))
    with pytest.raises(npr.LoadError, match=cause):
        generate(config=tmp_path / "job.toml")
