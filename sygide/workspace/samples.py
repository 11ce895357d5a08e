"""The sample projects, and new projects made from them."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from sygide.core.diagnostics import SygideError
from sygide.core.names import Names, listed
from sygide.core.resources import bundled

STARTER = "starter"


@dataclass(frozen=True)
class Sample:
    name: str
    folder: Path

    @property
    def summary(self) -> str:
        """The first paragraph under the README's title."""
        paragraphs = (self.folder / "README.md").read_text(encoding="utf-8").split("\n\n")
        return " ".join(paragraphs[1].split())


def samples() -> list[Sample]:
    folders = sorted(bundled("sample_projects").iterdir())
    return [Sample(folder.name, folder) for folder in folders if folder.is_dir()]


def find_sample(name: str) -> Sample:
    known = Names((sample.name, sample) for sample in samples())
    sample = known.get(name)
    if sample is None:
        raise SygideError(f"{known.unknown('sample', name)} (the samples are {listed(known)})")
    return sample


def create_project(folder: Path, sample_name: str = STARTER) -> None:
    """Copy a sample into a folder that is new or empty."""
    sample = find_sample(sample_name)
    try:
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise SygideError(f"{folder} already exists; choose another name")
        # Contents only: an installed sample may be read-only, and its copy must not be.
        for source in sorted(sample.folder.rglob("*")):
            if source.is_file():
                target = folder / source.relative_to(sample.folder)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, target)
    except OSError as error:
        raise SygideError(f"cannot create {folder}: {error.strerror}") from None
