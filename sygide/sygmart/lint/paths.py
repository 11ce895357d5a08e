"""Grammars that no run enters, and those from which no run ends well."""

from collections.abc import Callable, Iterable, Iterator

from sygide.sygmart.lint.findings import Finding
from sygide.sygmart.telesi.checker.reach import Reach
from sygide.sygmart.telesi.program import Arc, Grammar


def path_findings(grammars: list[Grammar]) -> Iterator[tuple[Grammar, Finding]]:
    entries = [grammar for grammar in grammars if grammar.is_entry]
    named = {grammar for entry in entries for grammar in Reach(entry).applied}
    reached = _closure(entries, _neighbours) & named
    reused = {rule.info.span for grammar in reached for rule in grammar.rules}
    for grammar in grammars if entries else ():
        if grammar not in reached and not any(rule.info.span in reused for rule in grammar.rules):
            advice = f"add an arc '--> {grammar.name}.' or a call to it, or remove it"
            if grammar in named:
                advice = "the way to it comes after an arc that always ends the walk; move that arc down"
            yield grammar, Finding("unreachable", f"no run reaches the grammar '{grammar.name}': {advice}")
    starts = {call.grammar for grammar in reached for call in grammar.calls() if call.kind == "@"}
    starts |= {arc.test for grammar in reached for arc in _live(grammar) if arc.test}
    for grammar in (it for it in grammars if it.is_entry or it in starts):
        onward = _closure([grammar], lambda it: (arc.grammar for arc in _live(it)))
        # A grammar with no arc at all has a warning of its own.
        if all(it.exits() and all(arc.action != "STOP" for arc in _live(it)) for it in onward):
            message = (
                f"no path from '{grammar.name}' leads to %STOP, so it can never succeed; "
                "add '--> %STOP.' where its work is done"
            )
            yield grammar, Finding("no-stop", message)


def _live(grammar: Grammar) -> Iterator[Arc]:
    """The exits that can be tried."""
    for arc in grammar.exits():
        yield arc
        if arc.action in ("STOP", "NUL") and not (arc.matcher or arc.test) and arc in grammar.arcs:
            return


def _neighbours(grammar: Grammar) -> Iterator[Grammar | None]:
    yield from (call.grammar for call in grammar.calls())
    yield from (it for arc in _live(grammar) for it in (arc.grammar, arc.test))


def _closure(starts: list[Grammar], onward: Callable[[Grammar], Iterable[Grammar | None]]) -> set[Grammar]:
    found, waiting = set(starts), list(starts)
    while waiting:
        new = {it for it in onward(waiting.pop()) if it} - found
        found |= new
        waiting += new
    return found
