"""Small folders of models, and ways to look at what a dataset job does."""

import time

import trimesh


def write_models(folder, count=3):
    folder.mkdir(parents=True, exist_ok=True)
    for number in range(count):
        trimesh.creation.torus(1, 0.2 + 0.02 * number).export(folder / f"ring{number}.obj")
    return folder


def contents(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return found
