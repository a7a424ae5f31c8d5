"""comic of a character that has a new pose in every frame, beside the same pose held."""

from __future__ import annotations

from timing import QUALITIES, data, generated, header, medians, row

import npr


def timed(scene: npr.Scene, quality: str) -> dict[str, float]:
    renderer, held = npr.Renderer("comic", quality=quality), scene.at(0.3)
    cases = {
        "held": lambda step: renderer(held, npr.Orbit(30 + 3 * step)),
        "new": lambda step: renderer(scene.at(step / 40), npr.Orbit(30 + 3 * step)),
    }
    return medians(cases)


def main() -> None:
    header("Character", "Quality", "Held, ms", "A new pose, ms", "Times")
    for path in (data("scenes/Mage.glb"), generated("dense_character.glb")):
        for quality in QUALITIES:
            held, new = timed(npr.load(path), quality).values()
            row(path.stem, quality, held, new, f"{new / held:.2f}")
