"""Updates a string dictionary with the zones of another, for `compdch -r` (manual §6.1)."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.source import LINE_END, Source
from sygide.sygmart.dictionaries.constants import constants
from sygide.sygmart.dictionaries.passages import Passage, of_strings
from sygide.sygmart.expressions.syntax import NamePath


class _Line(NamedTuple):
    passage: Passage
    text: str  # with the space before it
    depth: int  # the number of open keys, its own included


_Zone = list[_Line]


def merged(old: Source, update: Source) -> str:
    """Both must compile. The update's top zones go under the highest, then first, key that is like theirs."""
    line_end = found[0] if (found := LINE_END.search(old.text)) else "\n"
    stored = _lines(old)
    given = [it._replace(text=LINE_END.sub(line_end, it.text)) for it in _lines(update)]
    head, index, tail = _sections(stored)
    new_head, new_index, _ = _sections(given)
    lines = [*_merged_head(head, new_head), *_merged_index(index, new_index), *tail]
    for line, depth in zip(lines, _depths([it.passage for it in lines]), strict=True):
        if line.passage.role == "part" and line.depth != depth:
            name = _name(line.passage.tree.variable)
            raise _incompatible(f"it would put one key on '{name}' inside another", new_index[0])
    return "".join(it.text for it in lines) + (old.text[stored[-1].passage.end :] if stored else "")


def _lines(source: Source) -> list[_Line]:
    passages = of_strings(source)
    starts = [0, *(it.end for it in passages)]
    return [
        _Line(it, source.text[start : it.end], depth)
        for it, start, depth in zip(passages, starts, _depths(passages), strict=False)
    ]


def _depths(passages: Sequence[Passage]) -> Iterator[int]:
    keys: list[NamePath] = []
    for passage in passages:
        if passage.role == "key":
            keys.append(passage.tree.variable)
        elif passage.role == "part":
            del keys[max(_alike(passage.tree.variable, keys), default=len(keys)) + 1 :]
        yield len(keys)


def _name(path: NamePath) -> str:
    return "->".join(it.text for it in path)


def _alike(wanted: NamePath, paths: Sequence[NamePath]) -> list[int]:
    """The ranks of the paths that name this variable: exactly, or else in another case."""
    pairs = [[(a.text, b.text) for a, b in zip(wanted[::-1], it[::-1], strict=False)] for it in paths]
    return [rank for rank, it in enumerate(pairs) if all(a == b for a, b in it)] or [
        rank for rank, it in enumerate(pairs) if all(a.casefold() == b.casefold() for a, b in it)
    ]


def _sections(lines: list[_Line]) -> tuple[list[_Line], list[_Line], list[_Line]]:
    """The declarations, the index with its entries, and any `&FIN.`"""
    head = [it for it in lines if it.passage.role in ("refer", "aggregate")]
    rest = [it for it in lines if it.passage.role not in ("refer", "aggregate")]
    end = len(rest) - bool(rest and rest[-1].passage.statement.keyword == "FIN")
    return head, rest[:end], rest[end:]


def _merged_head(stored: list[_Line], given: list[_Line]) -> list[_Line]:
    def name(line: _Line) -> str:
        return line.passage.tree.name.text if line.passage.role == "aggregate" else "&REFER"

    def meaning(line: _Line) -> str:
        tree = line.passage.tree
        if line.passage.role == "refer":
            return f"the definition {tree.definition.text}"
        return f"{tree.block.text}({','.join(map(_name, tree.parts))})"

    known = {name(it): meaning(it) for it in stored}
    for line in given:
        if (was := known.get(name(line))) and was.casefold() != meaning(line).casefold():
            raise _incompatible(f"there, {name(line)} stands for {was}", line)
    return stored + [it for it in given if name(it) not in known]


def _merged_index(stored: list[_Line], given: list[_Line]) -> list[_Line]:
    if not (stored and given):
        return stored or given
    top = given[0].passage
    if top.role != "key":
        if stored[0].passage.role == "key":
            key = stored[0].passage.tree
            raise _incompatible(
                f"name the zone to replace, under &{key.keyword}({_name(key.variable)})", given[0]
            )
        return given
    keys = [
        rank
        for rank, (it, _, _) in enumerate(stored)
        if it.role == "key" and it.tree.keyword == top.tree.keyword
    ]
    alike = [
        keys[it] for it in _alike(top.tree.variable, [stored[rank].passage.tree.variable for rank in keys])
    ]
    if not alike:
        raise _incompatible(f"that has no key &{top.tree.keyword}({_name(top.tree.variable)})", given[0])
    rank = min(alike, key=lambda it: stored[it].depth)
    depth = stored[rank].depth
    end = next((it for it in range(rank, len(stored)) if stored[it].depth < depth), len(stored))
    deeper = [it._replace(depth=it.depth + depth - 1) for it in given[1:]]
    zones = _substituted(_zones(stored[rank + 1 : end], depth), _zones(deeper, depth))
    return [*stored[: rank + 1], *(line for zone in zones for line in zone), *stored[end:]]


def _zones(lines: list[_Line], depth: int) -> list[_Zone]:
    zones: list[_Zone] = []
    for line in lines:
        if line.passage.role == "part" and line.depth == depth:
            zones.append([])
        zones[-1].append(line)
    return zones


def _substituted(stored: list[_Zone], given: list[_Zone]) -> list[_Zone]:
    """A value may have several zones: all the stored ones give way to all the given ones."""
    exact = {_value(zone, folds=False) for zone in stored}
    by_folded = {_value(zone, folds=True): _value(zone, folds=False) for zone in stored}
    waiting: dict[Hashable, list[_Zone]] = {}
    for zone in given:
        value = _value(zone, folds=False)
        same = value if value in exact else by_folded.get(_value(zone, folds=True), value)
        waiting.setdefault(same, []).append(zone)
    replaced, zones = set(waiting), []
    for zone in stored:
        value = _value(zone, folds=False)
        zones += waiting.pop(value, []) if value in replaced else [zone]
    return zones + [zone for added in waiting.values() for zone in added]


def _value(zone: _Zone, folds: bool) -> Hashable:
    part = zone[0].passage
    if (node := part.tree.value) is None:
        return None
    if (found := constants([node])) is None:
        return "".join(part.statement.text[slice(*node.at)].split())
    return frozenset(it.folded if folds and not it.quoted else it.value for it in found)


def _incompatible(reason: str, line: _Line) -> SygideError:
    return SygideError(f"this does not fit the stored dictionary: {reason}", line.passage.statement.span())
