"""Reading back the `linear` listing of a structure: its trees by number, then its labels."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from sygide.core.snapshot import FlatTree

_TOKEN = re.compile(r"\.([0-9]{1,9})-([0-9]{1,9})\.|\S")
_LABEL = re.compile(r"([0-9]{1,9}):(?: (.*))?")


@dataclass
class Listing:
    trees: list[FlatTree] = field(default_factory=list)
    contents: dict[int, str] = field(default_factory=dict)  # by label
    named: list[str] = field(default_factory=list)

    def of_labels(self, labels: Iterable[int]) -> list[str]:
        known = sorted({label for label in labels if label in self.contents})
        return [f"{label}: {self.contents[label]}".rstrip() for label in known]


def read_listing(lines: Sequence[str], start: int = 0) -> tuple[Listing, int] | None:
    """The listing that starts at this line, if one does, and the line after it."""
    listing, at = Listing(), start
    while at < len(lines):
        head, _, text = lines[at].partition(" ")
        if head != f"[{len(listing.trees) + 1}]":
            break
        if (tree := _tree(text)) is None:
            return None
        listing.trees.append(tree)
        at += 1
    if not listing.trees:
        return None
    at += at < len(lines) and not lines[at]
    while at < len(lines):
        if label := _LABEL.fullmatch(lines[at]):
            listing.contents[int(label[1])] = label[2] or ""
        elif lines[at].startswith("%ETIQUETTE("):
            listing.named.append(lines[at])
        else:
            break
        at += 1
    return listing, at + (at < len(lines) and not lines[at])


def _tree(text: str) -> FlatTree | None:
    parents: list[int] = []
    labels: list[int] = []
    open_points, last = [-1], ","
    for token in _TOKEN.finditer(text):
        mark, needs_point = token[0], last in "(,"
        if needs_point and token[1] and int(token[1]) == len(parents) + 1:
            parents.append(open_points[-1])
            labels.append(int(token[2]))
        elif mark == "(" and last.startswith("."):
            open_points.append(len(parents) - 1)
        elif mark == ")" and not needs_point and len(open_points) > 1:
            open_points.pop()
        elif mark != "," or needs_point:
            return None
        last = mark
    is_whole = len(open_points) == 1 and not (parents and last == ",")
    return FlatTree(tuple(parents), tuple(labels)) if is_whole else None
