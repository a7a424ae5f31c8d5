"""Reading mesh files, beside trimesh with its clean-up switched off."""

import trimesh
from timing import data, header, medians, row

import npr


def main() -> None:
    header("File", "npr, ms", "trimesh, ms", "Times faster")
    for name in ("stanford-bunny.obj", "dragon_vrip_res2.ply", "horse.ply"):
        path = data(f"classic/{name}")
        cases = {
            "npr": lambda _, path=path: npr.load(path),
            "trimesh": lambda _, path=path: trimesh.load(path, process=False),
        }
        ours, theirs = medians(cases, rounds=9).values()
        row(name, ours, theirs, theirs / ours)
