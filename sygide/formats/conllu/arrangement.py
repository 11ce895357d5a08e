"""Which words a structure holds, in what order and under which heads, when its dimensions disagree."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

from sygide.core.structure import Label, Point, Structure
from sygide.formats.conllu.sentence import FORM, Sentence, Word

_BEFORE, _AT, _AFTER = -1, 0, 1


@dataclass(eq=False, slots=True)
class Entry:
    """A word to be written."""

    label: Label
    word: Word | None  # what it was in the input
    head: "Entry | None" = None
    in_tree: bool = False
    position: int | None = None  # in the sequence
    number: int = 0
    cells: list[str] = field(default_factory=list)


def arrange(structure: Structure, sentence: Sentence, form_of: Callable[[Label], str]) -> list[Entry]:
    """The words in order, numbered. Those `in_tree` have the head that dimension 1 gives them."""
    tree, sequence, *_ = *(_entries(holder, sentence, form_of) for holder in structure.holders[:2]), [], []
    if len(structure.holders) < 2:
        if not sentence.words:
            sequence = [Entry(entry.label, None) for entry in tree]
        elif len(tree) > 1 and not any(entry.head for entry in tree):
            return _numbered(tree)  # With no dependency in it, the one dimension is the sequence.
        else:
            sequence = [Entry(word.label, word) for word in sentence.words if word.label]
    for entry in tree:
        entry.in_tree = True
    for position, entry in enumerate(sequence):
        entry.position, entry.head = position, None
    alone = _pair(tree, sequence, lambda entry: entry.label)
    # A rule may have put a copy of the label in one dimension only.
    alone = _pair(tree, alone, lambda entry: entry.word or entry.label)
    paired = {entry.word for entry in tree if entry.position is not None}

    def is_gone(entry: Entry) -> bool:
        """Whether an entry that only one dimension has was deleted from the other, rather than added."""
        word = entry.word
        if word is None or word in paired:
            return False
        return entry.label is word.label or form_of(entry.label) in ("", word.cells[FORM])

    gone = {entry for entry in tree if entry.position is None and is_gone(entry)}
    places = _places(_without(tree, gone), len(sequence))
    places |= {entry: (entry.position or 0, _AT, 0) for entry in alone if not is_gone(entry)}
    return _numbered(sorted(places, key=places.__getitem__))


def _numbered(entries: list[Entry]) -> list[Entry]:
    for number, entry in enumerate(entries, 1):
        entry.number = number
    return entries


def _entries(holder: Point, sentence: Sentence, form_of: Callable[[Label], str]) -> list[Entry]:
    """A dimension's words in preorder. The extra root, and new points that only group others, are none."""
    entries = []
    nearest: dict[Point | None, Entry | None] = {holder: None}
    for point in holder.descendants():
        label, head = point.label, nearest[point.parent]
        if label.origin is sentence:
            is_word = point.parent is not holder and bool(form_of(label))
        else:
            is_word = isinstance(label.origin, Word) or bool(form_of(label)) or point.first is None
        if is_word:
            head = Entry(label, sentence.word_of(label), head)
            entries.append(head)
        nearest[point] = head
    return entries


def _pair(tree: list[Entry], sequence: list[Entry], key: Callable[[Entry], object]) -> list[Entry]:
    """Give the tree's entries their twins' positions. Returns the sequence's entries that have no twin."""
    waiting: dict[object, deque[Entry]] = {}
    for entry in tree:
        if entry.position is None:
            waiting.setdefault(key(entry), deque()).append(entry)
    alone = []
    for twin in sequence:
        if candidates := waiting.get(key(twin)):
            entry = candidates.popleft()
            entry.position = twin.position
            if entry.word and entry.label is entry.word.label:
                entry.label = twin.label
        else:
            alone.append(twin)
    return alone


def _without(tree: list[Entry], gone: set[Entry]) -> list[Entry]:
    for entry in tree:
        if entry.head and entry.head in gone:
            entry.head = entry.head.head  # In preorder, the head's own head is already mended.
    return [entry for entry in tree if entry not in gone]


def _places(tree: list[Entry], length: int) -> dict[Entry, tuple[int, int, int]]:
    """A sort key for each word of the tree. One with no position goes beside its relatives that have one."""
    if all(entry.position is not None for entry in tree):
        return {entry: (entry.position or 0, _AT, 0) for entry in tree}
    dependents: dict[Entry | None, list[Entry]] = {}
    for entry in tree:
        dependents.setdefault(entry.head, []).append(entry)
    postorder = _postorder(dependents)

    # The first and last positions in each subtree that has some.
    extents: dict[Entry | None, tuple[int, int]] = {None: (0, length)}
    for entry in postorder:
        ends = [end for each in dependents.get(entry, ()) for end in extents.get(each, ())]
        if ends := ends if entry.position is None else [*ends, entry.position]:
            extents[entry] = min(ends), max(ends)

    sides: dict[Entry | None, tuple[int, int]] = {}
    for head in (None, *tree):
        siblings = dependents.get(head, [])
        last_placed = next((each for each in reversed(siblings) if each in extents), None)
        side = (extents[head][0], _BEFORE) if head in extents else sides[head]
        for entry in siblings:
            if entry in extents:
                sides[entry] = (
                    (extents[entry][0], _BEFORE) if entry.position is None else (entry.position, _AT)
                )
                side = extents[head if entry is last_placed else entry][1], _AFTER
            else:
                sides[entry] = side
    return {entry: (*sides[entry], rank) for rank, entry in enumerate(postorder)}


def _postorder(dependents: dict[Entry | None, list[Entry]]) -> list[Entry]:
    backwards, waiting = [], list(dependents[None])
    while waiting:
        backwards.append(waiting.pop())
        waiting += dependents.get(backwards[-1], ())
    return backwards[::-1]
