"""Unpacks Debian packages into a folder, as any user, and leaves the system as it is."""

from __future__ import annotations

import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path


def _run(command: Sequence[str | Path]) -> str:
    """What it printed."""
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        said = "\n".join((done.stdout + done.stderr).strip().splitlines()[-8:])
        raise OSError(f"{command[0]} failed:\n{said}")
    return done.stdout + done.stderr


def unpack(
    packages: Sequence[str], root: Path, sources: str | None = None, architecture: str | None = None
) -> None:
    """Fetches them and all that they need, with apt's own checks of their signatures.

    `sources` is the text of a sources.list. By default the system's own are used.
    """
    with tempfile.TemporaryDirectory(prefix="npr-apt-") as name:
        work = Path(name)
        for folder in ("lists/partial", "archives/partial", "none"):
            (work / folder).mkdir(parents=True)
        (work / "status").touch()
        settings: dict[str, object] = {
            "Dir::State": work,
            "Dir::State::Lists": work / "lists",
            "Dir::State::status": work / "status",
            "Dir::Cache": work,
            "Dir::Log": work,
            "Debug::NoLocking": "true",
            "APT::Install-Recommends": "false",
            "Acquire::Languages": "none",
            "Acquire::Retries": 3,
        }
        if sources is not None:
            (work / "sources.list").write_text(sources, encoding="utf-8")
            settings["Dir::Etc::SourceList"] = work / "sources.list"
            settings["Dir::Etc::SourceParts"] = work / "none"
        if architecture is not None:
            settings |= {"APT::Architecture": architecture, "APT::Architectures": architecture}
        # The system's hooks, such as one that empties its own cache, are not for this tree.
        hooks = (
            "APT::Update::Pre-Invoke",
            "APT::Update::Post-Invoke",
            "APT::Update::Post-Invoke-Success",
        )
        (work / "apt.conf").write_text("".join(f"#clear {hook};\n" for hook in hooks), "utf-8")
        options = [f"--option={key}={value}" for key, value in settings.items()]
        apt: list[str | Path] = ["apt-get", "--config-file", work / "apt.conf", "--quiet", *options]
        # It ends well even if it reached no source, and then every package seems unknown.
        faults = re.findall(r"(?m)^[WE]: .*", _run([*apt, "update"]))
        try:
            _run([*apt, "--download-only", "--yes", "install", *packages])
        except OSError as error:
            cause = "\n".join(
                ["apt-get update failed:", *faults[:8], "and then "] if faults else []
            )
            raise OSError(f"{cause}{error}") from None
        root.mkdir(parents=True, exist_ok=True)
        for archive in sorted((work / "archives").glob("*.deb")):
            _run(["dpkg-deb", "--extract", archive, root])
