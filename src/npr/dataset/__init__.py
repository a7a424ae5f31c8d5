"""Datasets: many styles over exact ground truth, from a folder of models.

`generate` writes one, `open` reads it back, and `OnTheFly` renders samples as they are asked for.
"""

from ._generating import Summary, generate
from ._live import OnTheFly
from ._reading import Dataset, open

__all__ = ["Dataset", "OnTheFly", "Summary", "generate", "open"]
