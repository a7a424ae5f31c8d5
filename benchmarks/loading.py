"""Reading mesh files, beside trimesh with its clean-up switched off."""

import trimesh
from timing import data, header, medians, row

import npr

FILES = (
    "classic/stanford-bunny.obj",
    "classic/dragon_vrip_res2.ply",
    "classic/horse.ply",
    "scenes/Mage.glb",
)


def main() -> None:
    header("File", "npr, ms", "trimesh, ms", "Times faster")
    for path in map(data, FILES):
        cases = {
            "npr": lambda _, path=path: npr.load(path),
            "trimesh": lambda _, path=path: trimesh.load(path, process=False),
        }
        ours, theirs = medians(cases, rounds=9).values()
        row(path.name, ours, theirs, theirs / ours)
