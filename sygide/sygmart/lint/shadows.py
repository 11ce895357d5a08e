"""Rules that never apply, because an earlier one matches wherever they do."""

from collections.abc import Callable, Iterator
from functools import partial

from sygide.core.cache import Cache
from sygide.sygmart.lint.findings import Finding
from sygide.sygmart.lint.logic import implies
from sygide.sygmart.lint.schemas import Demands, embeddings, moved
from sygide.sygmart.telesi.program import Body, Rule

_MOST_RIVALS = 30  # for one rule, so that a grammar of thousands is not compared pair by pair


def shadowed(
    rules: list[Rule], exclusions: set[frozenset[str]], demands: Callable[[Body], Demands], cache: Cache
) -> Iterator[tuple[Rule, Finding]]:
    """`exclusions` are the sets of rules that a control or a call can switch off."""
    earlier: dict[object, list[tuple[Rule, Demands]]] = {}  # each under one group of the values it needs
    for rule in rules:
        own = demands(rule.body)
        if own.finding or len(rule.body.schema.trees) > 1:
            continue
        marks = {mark for group in own.marks for mark in group}
        rivals = {it for mark in (None, *marks) for it in earlier.get(mark, ())[:_MOST_RIVALS]}
        for rival, its in sorted(rivals, key=lambda it: it[0].rank):
            name = rival.info.name
            if (
                all(group & marks for group in its.marks)
                and cache.get((_covers, its, own), partial(_covers, rival.body, its, rule.body, own))
                and not any(name in off and rule.info.name not in off for off in exclusions)
            ):
                message = (
                    f"'{rule.info.name}' never applies: '{name}' comes first, and matches wherever it does; "
                    f"move it above '{name}', or narrow '{name}'"
                )
                yield rule, Finding("shadowed", message)
                break
        if own.is_whole:
            rarest = min(
                own.marks, key=lambda it: sum(len(earlier.get(mark, ())) for mark in it), default=[None]
            )
            for mark in rarest:
                earlier.setdefault(mark, []).append((rule, own))


def _covers(first: Body, its: Demands, second: Body, own: Demands) -> bool:
    (wide,), (narrow,) = first.schema.trees, second.schema.trees
    if wide.dimension != narrow.dimension or wide.anchored > narrow.anchored:
        return False
    if wide.anchored and len(wide.roots.nodes) != len(narrow.roots.nodes):
        return False
    return any(implies(own.formula, moved(its.formula, it)) for it in embeddings(wide.roots, narrow.roots))
