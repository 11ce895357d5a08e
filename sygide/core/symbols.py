"""What a language tells an editor about names. Places are offsets in a file's text."""

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Symbol:
    """Something declared. A keyword is a symbol with no path."""

    kind: str
    name: str
    path: str = ""
    start: int = 0
    detail: str = field(default="", compare=False)  # such as "of cat"
    depth: int = field(default=0, compare=False)  # in the outline

    def __str__(self) -> str:
        return f"{self.kind} {self.name} {self.detail}".rstrip()


@dataclass(frozen=True, slots=True)
class Mention:
    """A name in a text, with all that it could mean."""

    path: str
    start: int
    end: int
    meanings: tuple[Symbol, ...]
