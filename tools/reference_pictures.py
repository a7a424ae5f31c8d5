"""Redraws the tests' reference pictures, and shows before beside after for those that changed.

A picture within the tests' tolerance is left alone, unless --all is given.
"""

import sys
from pathlib import Path

import numpy as np
from PIL import Image

import npr
from npr._io.preview import grid

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))
COMPARISON = ROOT / "out/reference_changes.png"
ENLARGEMENT = 2


def main() -> None:
    import references

    shown = {}
    for name in references.NAMES + references.FAST_NAMES:
        before, after = references.stored(name), references.drawn(name)
        share = references.changed_share(before, after)
        if share > (0 if "--all" in sys.argv else references.MOST_CHANGED):
            print(f"{name}: {share:.1%} of pixels changed")
            shown[f"{name} before"] = np.zeros_like(after) if before is None else before
            shown[f"{name} after"] = after
            references.path_of(name).parent.mkdir(exist_ok=True)
            Image.fromarray(after).save(references.path_of(name), optimize=True)
    if not shown:
        print("No reference picture changed.")
        return
    larger = {k: v.repeat(ENLARGEMENT, 0).repeat(ENLARGEMENT, 1) for k, v in shown.items()}
    npr.save(grid(larger, columns=4), COMPARISON)
    print(f"Look at {COMPARISON.relative_to(ROOT)} before you commit them.")


if __name__ == "__main__":
    main()
