"""Sorts the terminal zones of a dictionary, and leaves its meaning as it was (manual §6.3.2)."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from sygide.core.diagnostics import Diagnostic, Severity, SygideError
from sygide.core.source import Source
from sygide.sygmart.dictionaries.collation import Collation
from sygide.sygmart.dictionaries.constants import Constant, constants
from sygide.sygmart.dictionaries.dependencies import Registers, Uses, ordered
from sygide.sygmart.dictionaries.passages import Passage

_Entry = list[Passage]  # with its further labels, or its cases


class _Zone(NamedTuple):
    heading: Sequence[Passage]  # the two statements above it
    entries: list[_Entry]


def sorted_text(
    source: Source, passages: Sequence[Passage], collation: Collation, most: int | None = None
) -> tuple[str, list[Diagnostic]]:
    """The new text, and a warning for each zone that could not be put in order."""
    text, registers, position = source.text, Registers(passages), 0
    shared = {
        it.tree.reference.text.casefold() for it in passages if it.role == "block" and it.tree.reference
    }
    pieces, warnings = [], []
    for heading, entries in _zones(passages):
        if most is not None and len(entries) > most:
            message = f"this zone has {len(entries):,} entries, and the most allowed is {most:,}"
            raise SygideError(message, entries[most][0].statement.span())
        keys = [_sort_key(entry[0], collation) for entry in entries]
        if keys == sorted(keys):
            continue
        if reason := _why_order_matters(heading, shared):
            message = f"this block is left as it is: {reason}"
            warnings.append(Diagnostic(message, heading[-1].statement.span(), Severity.WARNING))
            continue
        order = ordered(keys, [_uses(entry, registers) for entry in entries])
        if late := [after for before, after in pairwise(order) if keys[after] < keys[before]]:
            message = "this entry is left out of order: moving it further up could change the meaning"
            warnings.append(Diagnostic(message, entries[late[0]][0].statement.span(), Severity.WARNING))
        # The space between entries stays where it is. With none, `1.` and `2` would make a decimal.
        for place, rank in zip(entries, order, strict=True):
            moved = entries[rank]
            pieces += [text[position : place[0].start] or " ", text[moved[0].start : moved[-1].end]]
            position = place[-1].end
    return "".join([*pieces, text[position:]]), warnings


def _zones(passages: Sequence[Passage]) -> Iterator[_Zone]:
    zone, brace = _Zone((), []), None
    for rank, passage in enumerate(passages):
        role, statement = passage.role, passage.statement
        if role == "case" or role == "end_of_cases" or (role == "entry" and passage.tree.head == '"'):
            if role == "end_of_cases" and not brace:
                raise SygideError("this '}' closes nothing", statement.span((0, 1)))
            if not zone.entries:
                raise SygideError(
                    '" adds a label to the entry before it, and there is none', statement.span((0, 1))
                )
            zone.entries[-1].append(passage)
            brace = None if role == "end_of_cases" else brace
        elif brace:
            break
        elif role in ("entry", "cases", "format"):
            zone.entries.append([passage])
            brace = statement if role == "cases" else None
        else:
            yield zone
            zone = _Zone(passages[max(rank - 1, 0) : rank + 1], [])
    if brace:
        raise SygideError("this '{' is never closed", brace.span((len(brace.text) - 1, len(brace.text))))
    yield zone


def _why_order_matters(heading: Sequence[Passage], shared: set[str]) -> str | None:
    if [it.role for it in heading] != ["key", "block"]:
        return None
    key, block = (it.tree for it in heading)
    if key.keyword == "SELECTD":
        return "its order settles the ties of the selection"
    if key.prefix:
        return "a prefix key gives its entries in their order"
    if (name := block.name or key.name) and name.text.casefold() in shared:
        return "another key reads it, and finds its entries in their order"
    return None


def _constants(head: Passage) -> list[Constant] | None:
    if head.role == "format":
        return [Constant(head.tree.name.text, quoted=True)]
    return [] if head.tree.head == "SINON" else constants(head.tree.head)


def _sort_key(head: Passage, collation: Collation) -> tuple[Any, ...]:
    """Numbers, then texts, then computed keys, then &SINON."""
    found = _constants(head)
    if not found:
        return (1,) if found is None else (2,)
    return 0, [(1, collation.weights(it)) if isinstance(it, str) else (0, it) for it, _ in found]


def _uses(entry: _Entry, registers: Registers) -> Uses:
    """Entries whose keys may be equal keep their order too, however the keys are spelt."""
    uses, found = registers.uses(entry), _constants(entry[0])
    (uses.writes if found is None else uses.reads).add(("any key",))
    if found:
        folded = ("folded", frozenset(it.folded for it in found) - {0, ""})
        uses.writes.add(("exact", frozenset(found) - {Constant("", quoted=True)}))
        (uses.reads if all(it.quoted for it in found) else uses.writes).add(folded)
    return uses
