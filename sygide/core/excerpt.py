"""Some lines of a file that is too long to hold."""

from dataclasses import dataclass, replace
from pathlib import Path

from sygide.core.source import Source


@dataclass(frozen=True, slots=True)
class Transcript:
    """A whole text, kept on disk in UTF-8 for the grammars that look beyond their own unit."""

    path: Path
    characters: int
    size: int

    def piece(self, start: int, length: int) -> bytes:
        with self.path.open("rb") as stream:
            stream.seek(min(start, self.size))
            return stream.read(min(length, self.size))


@dataclass(frozen=True)
class Excerpt(Source):
    """Offsets are within `text`, and line numbers are those of the file."""

    lines_before: int = 0
    characters_before: int = 0
    bytes_before: int = 0
    whole: Transcript | None = None

    def position(self, offset: int) -> tuple[int, int]:
        line, column = super().position(offset)
        return self.lines_before + line, column

    def offset(self, line: int, column: int = 1) -> int:
        return super().offset(line - self.lines_before, column)

    def line_start(self, offset: int) -> int:
        feed = self.text.rfind("\n", 0, offset)
        return max(feed, self.text.rfind("\r", feed + 1, offset)) + 1

    def part(self, start: int, end: int | None = None) -> "Excerpt":
        """`start` is that of a line."""
        before = self.text[:start]
        returns = before.count("\r") - before.count("\r\n") if "\r" in before else 0
        return replace(
            self,
            text=self.text[start:end],
            lines_before=self.lines_before + before.count("\n") + returns,
            characters_before=self.characters_before + start,
            bytes_before=self.bytes_before + len(before.encode(errors="replace")),
        )
