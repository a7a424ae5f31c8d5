"""MkDocs hooks that add the pages which are not in docs/: the first one, and the API reference."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files
from reference import reference_pages
from strips import section, strip_path, strip_picture

from npr._render.registry import STYLES

ROOT = Path(__file__).parents[2]
# Files at the top of the project, and their names in the site.
OUTSIDE = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md", "LICENSE": "licence.txt"}
STRIPS = re.compile(r"<!-- option strips: (.*?) -->")


def on_files(files: Files, config: Any) -> Files:
    pages: dict[str, Any] = reference_pages()
    for name, inside in OUTSIDE.items():
        pages[inside] = (ROOT / name).read_text("utf-8").replace("](docs/", "](")
    for style in STYLES.values():
        pages |= {strip_path(style, name): strip_picture(style, name) for name in style.main}
    for path, content in pages.items():
        files.append(File.generated(config, path, content=content))
    return files


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    top = os.path.relpath(".", Path(page.file.src_uri).parent)
    for name, inside in OUTSIDE.items():
        markdown = re.sub(rf"\]\((\.\./)*{name}", f"]({top}/{inside}", markdown)
    return STRIPS.sub(
        lambda found: "\n\n".join(section(STYLES[name], top) for name in found[1].split()), markdown
    )
