"""Kills a large dataset job at random moments, and checks that it ends with the same files as an
unbroken one. It also prints the driver's memory at each tenth of the unbroken run."""

from __future__ import annotations

import argparse
import hashlib
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import trimesh

VIEWS = 100
START_UP = 1.5  # seconds before a job draws anything


def digests(folder: Path) -> dict[Path, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return {p.relative_to(folder): hashlib.sha256(p.read_bytes()).digest() for p in files}


def watched(command: list[str]) -> list[int]:
    """The driver's resident megabytes, twice a second."""
    sizes = []
    with subprocess.Popen(command) as job:
        while job.poll() is None:
            sizes.append(int(Path(f"/proc/{job.pid}/statm").read_text().split()[1]) >> 8)
            time.sleep(0.5)
    return [size for size in sizes if size]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=20_000)
    parser.add_argument("--format", default="folder")
    parser.add_argument("--kills", type=int, default=10)
    parser.add_argument(
        "--composed", action="store_true", help="scenes of several models, with COCO"
    )
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "models").mkdir()
        for number in range(given.samples // VIEWS):
            trimesh.creation.box((1, 1, 1 + number / 100)).export(folder / f"models/{number}.obj")
        command = [sys.executable, "-m", "npr", "dataset", str(folder / "models"), "--no-progress"]
        if given.composed:
            command += [
                "--styles=toon",
                "--objects=2,6",
                "--coco",
                "--size=48",
                f"--count={given.samples}",
            ]
        else:
            command += ["--styles=[]", "--passes=depth,mask", "--size=16", f"--views={VIEWS}"]
        command += [f"--format={given.format}", "--out"]
        start = time.monotonic()
        sizes = watched([*command, str(folder / "whole")])
        seconds = time.monotonic() - start
        print(f"{seconds:.0f} s; megabytes:", *sizes[:: len(sizes) // 10 or 1], "most", max(sizes))
        for _ in range(given.kills):
            with subprocess.Popen([*command, str(folder / "killed")]) as job:
                time.sleep(random.uniform(0, START_UP + 1.5 * seconds / given.kills))
                if job.poll() is not None:
                    sys.exit("the job ended before it could be killed")
                job.kill()
        subprocess.run([*command, str(folder / "killed")], check=True)
        whole, killed = digests(folder / "whole"), digests(folder / "killed")
        if differing := sorted({path for path, _ in whole.items() ^ killed.items()}):
            sys.exit(f"{len(differing):,} files differ, such as {differing[0]}")
        print(f"all {len(whole):,} files are the same after {given.kills} kills")


if __name__ == "__main__":
    main()
