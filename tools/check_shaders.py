"""Lints the shaders: their lines, forms that a driver gets wrong, and whether they compile.

Mesa lets things pass that other drivers refuse, so the reference compiler is used. Each stage is
compiled twice, with its switches all off and all on, to see both sides of nearly every #if.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from npr._gpu import glsl

COLUMNS = 100
STAGES = (".vert", ".geom", ".frag")
# The switches that are never 0.
COUNTS = {"CELL", "CROWD_CELLS", "FACTOR", "RADIUS", "REACH", "SAMPLES", "SECTOR_SAMPLES", "TAPS"}
# NVIDIA's driver 580 has compiled the last two wrongly, with no warning.
REFUSED = {
    rf".{{{COLUMNS + 1}}}": f"it is over {COLUMNS} columns long",
    r"\bvec2\(-([\w.]+)\.y, \1\.x\)": "use npr_quarter_turn",
    r"for \(.*; *\w+ [+-]= [a-z]": "count in ones, as a loop with a variable step may never run",
}


def refused_lines() -> list[str]:
    return [
        f"{path}:{number}: {advice}"
        for path in sorted(glsl.ROOT.rglob("*.*"))
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        for pattern, advice in REFUSED.items()
        if re.search(pattern, line)
    ]


def switches(text: str) -> set[str]:
    """The upper-case names that a shader uses and does not declare."""
    declared = re.findall(r"#define (\w+)|\b(\w+)(?:\[\d*\])? =\s", text)
    return set(re.findall(r"\b[A-Z][A-Z_0-9]{2,}\b", text)) - {a or b for a, b in declared}


def compiler_errors(folder: Path) -> list[str]:
    for path in glsl.ROOT.rglob("*.*"):
        if path.suffix in STAGES:
            name = path.relative_to(glsl.ROOT).as_posix()
            names = switches(glsl._whole(name)) - {"NPR_LAYOUT"}
            for state in (0, 1):
                defines = glsl.defines_among({key: state + (key in COUNTS) for key in names})
                variant = folder / f"{state}.{name.replace('/', '.')}"
                variant.write_text(glsl.source(name, defines), encoding="utf-8")
    command = ["glslangValidator", *sorted(path.name for path in folder.iterdir())]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return re.findall(r"(?m)^.*\n(?:ERROR.*\n)+", result.stdout) or [result.stdout] * bool(
        result.returncode
    )


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        problems = refused_lines() + compiler_errors(Path(folder))
    print(*problems or ["The shaders are in order."], sep="\n")
    return bool(problems)


if __name__ == "__main__":
    sys.exit(main())
