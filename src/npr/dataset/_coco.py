"""annotations.json, in COCO's format. It is written a row at a time, from the stored samples."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np

from .._base.checks import Array
from .._io.saving import atomic
from ._encoding import decoded
from ._keypoints import OUTSIDE
from ._reading import Rows
from ._rows import Row

NAME = "annotations.json"
Skeletons = dict[int, dict[str, str | None]]  # for each class, its joints and their parents


def _packed(count: int) -> Iterator[int]:
    """Five bits to a character, the lowest first. The sixth says that more follow."""
    while True:
        bits, count = count & 31, count >> 5
        is_last = count == (-1 if bits & 16 else 0)
        yield ord("0") + bits + 32 * (not is_last)
        if is_last:
            return


def run_lengths(mask: Array) -> dict[str, Any]:
    """COCO's compressed form, which runs down the columns and starts with a run of zeros."""
    flat = mask.T.ravel()
    runs = np.diff(np.flatnonzero(np.diff(flat, prepend=False)), prepend=0, append=len(flat))
    runs[3:] -= runs[1:-2].copy()
    text = bytes(code for count in runs.tolist() for code in _packed(count)).decode()
    return {"size": mask.shape, "counts": text}


def _labelled(row: Row) -> Iterator[dict[str, Any]]:
    return (own for own in row["objects"] if own["class_id"] and own["pixels"])


def _skeletons(rows: Iterable[Row]) -> Skeletons:
    found: Skeletons = {}
    for own in (own for row in rows for own in _labelled(row) if "joints" in own):
        joints = found.setdefault(own["class_id"], {})
        for name, parent in zip(own["joints"], own["parents"], strict=True):
            joints.setdefault(name, None if parent < 0 else own["joints"][parent])
    return found


def _keypoints(own: dict[str, Any], joints: Iterable[str]) -> dict[str, Any]:
    """COCO puts the first pixel's centre at (0.5, 0.5)."""
    pairs = zip(own["joints"], own["keypoints"], strict=True)
    shown = {
        name: (x + 0.5, y + 0.5, int(state)) for name, (x, y, state) in pairs if state != OUTSIDE
    }
    listed = [number for name in joints for number in shown.get(name, (0, 0, OUTSIDE))]
    return {"keypoints": listed, "num_keypoints": len(shown)}


def _category(label: int, name: str, skeletons: Skeletons) -> dict[str, Any]:
    own: dict[str, Any] = {"id": label, "name": name, "supercategory": name}
    if skeletons:
        joints = skeletons.get(label, {})
        places = {joint: place for place, joint in enumerate(joints, 1)}
        bones = [[places[parent], places[joint]] for joint, parent in joints.items() if parent]
        own |= {"keypoints": list(joints), "skeleton": bones}
    return own


def _image(number: int, row: Row) -> dict[str, Any]:
    picture = next((name for name in row["files"].values() if name.endswith(".png")), "")
    width, height = row["size"]
    own = {"id": number, "file_name": picture, "width": width, "height": height, "key": row["key"]}
    return own | {name: row[name] for name in ("shard",) if name in row}


def _annotations(samples: Rows, skeletons: Skeletons) -> Iterator[dict[str, Any]]:
    for number, row in enumerate(samples._rows(), 1):
        name = row["files"]["instance"]
        instance = decoded(name, samples._bytes(row, name))
        for own in _labelled(row):
            yield {
                "image_id": number,
                "category_id": own["class_id"],
                "bbox": own["box"],
                "area": own["pixels"],
                "iscrowd": 0,
                "segmentation": run_lengths(instance == own["instance"]),
                "visible_share": own["visible_share"],
                **(_keypoints(own, skeletons[own["class_id"]]) if skeletons else {}),
            }


def _write_list(file: IO[bytes], name: str, items: Iterable[Any]) -> None:
    file.write(f',\n"{name}": ['.encode())
    for number, item in enumerate(items):
        file.write(b",\n"[not number :] + json.dumps(item).encode())
    file.write(b"\n]")


def write_coco(folder: Path, classes: Sequence[str]) -> None:
    samples = Rows(folder)
    skeletons = _skeletons(samples._rows())
    annotations = ({"id": n, **own} for n, own in enumerate(_annotations(samples, skeletons), 1))
    with atomic(folder / NAME, synced=True) as file:
        file.write(b'{"info": {"description": "An npr dataset"}, "licenses": []')
        _write_list(
            file, "categories", (_category(*own, skeletons) for own in enumerate(classes, 1))
        )
        _write_list(file, "images", (_image(*own) for own in enumerate(samples._rows(), 1)))
        _write_list(file, "annotations", annotations)
        file.write(b"}\n")
