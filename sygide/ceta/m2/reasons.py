"""Why a sentence has no reading, and why a rule is in none."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from sygide.ceta.m2.grammars import Rule
from sygide.ceta.m2.runtime.application import Refusal
from sygide.ceta.m2.runtime.cocke import OTHER_GRAVITY, Attempt, Syntagm, Triangle
from sygide.ceta.m2.runtime.structures import Node, derive, formal
from sygide.core.answers import Answer, Line, Spot
from sygide.core.diagnostics import SygideError
from sygide.core.limits import Limits
from sygide.core.names import counted, listed
from sygide.core.snapshot import Numbering

_TOLERANCES = (2, 4, 8)
_LONGEST_QUOTE = 8
_ORDINALS = ("first", "second")


def quoted(triangle: Triangle, start: int, end: int) -> str:
    words = triangle.words
    cut = end - start > _LONGEST_QUOTE
    return (
        "“"
        + " ".join([*words[start : start + 4], "…", *words[end - 3 : end]] if cut else words[start:end])
        + "”"
    )


def named(triangle: Triangle, syntagm: Syntagm) -> str:
    return f"{syntagm.value.category} {quoted(triangle, syntagm.start, syntagm.end)}"


def explained(triangle: Triangle, attempt: Attempt, event: int | None = None) -> list[Line]:
    rule, parts, refusals = attempt
    what = " and ".join(named(triangle, it) for it in parts)
    head = f"rule {rule.name} cannot {'join' if parts[1:] else 'read'} {what}"
    return [
        Line(f"{head}: {'; '.join(told(triangle, attempt, it) for it in refusals)}", rule.info.span, event)
    ]


def told(triangle: Triangle, attempt: Attempt, refusal: Refusal) -> str:
    cause, rank, slot, masks, names = refusal
    rule, parts, _ = attempt
    texts = [quoted(triangle, it.start, it.end) for it in parts]
    if cause == "saturated":
        part = parts[rank]
        maker = part.ways[0][0] if part.ways else None
        origin = f"as rule {maker.name} made it" if maker else "in the lexicon"
        place = f" as its {_ORDINALS[rank]} constituent" if parts[1:] else ""
        return f"{texts[rank]}, {origin}, is saturated: it is forbidden to rule {rule.name}{place}"
    if cause in ("imposed", "VIV", "empty", "distant"):
        variable = triangle.grammar.variables[slot]
        one, other = (" or ".join(variable.members(it)) for it in masks)
        own = listed(" or ".join(variable.members(it.value.values[slot])) or "any value" for it in parts)
        return {
            "imposed": f"{variable.name} must be {other}, and {texts[rank]} has {one}",
            "VIV": f"they do not agree in {variable.name} ({one} against {other})",
            "empty": f"the {variable.name} that it computes from {own} has no value",
            "distant": f"the vehicular variable {listed(names)} carries {variable.name} {one}, not {other}",
        }[cause]
    return {
        "absent": f"neither carries the vehicular variable {names[0]}",
        "buried": f"the top of the stack is {names[-1]}, not {names[0]}",
        "forbidden": f"it does not let the vehicular variable {names[0]} through",
        "twice": f"the vehicular variable {names[0]} would be carried twice, and it is in no STACK",
    }[cause]


class Reasons:
    """`events` tells the event of each attempt, by its rule and parts, if anyone listened."""

    def __init__(
        self, triangle: Triangle, sentence: str, limits: Limits, events: Mapping[object, int]
    ) -> None:
        self._triangle, self._sentence, self._events = triangle, sentence, events
        self._limits = replace(limits, seconds=1)  # An explanation is not worth a long wait.

    def pieces(self) -> list[Syntagm]:
        """The fewest syntagms that cover the words. A word that is in none stands for itself."""
        triangle = self._triangle
        bare = [it for entries in triangle.terminals for it in entries[:1]]
        best: dict[int, tuple[int, Syntagm | None]] = {0: (0, None)}
        ending: dict[int, list[Syntagm]] = {}
        for it in (*triangle.syntagms, *bare):
            ending.setdefault(it.end, []).append(it)
        for end in range(1, len(triangle.words) + 1):
            last = min(
                ending.get(end, ()), key=lambda it: (best[it.start][0], len(it.value.carried)), default=None
            )
            best[end] = best[last.start if last else end - 1][0] + 1, last
        found, end = [], len(triangle.words)
        while end:
            last = best[end][1]
            found += [last] if last else []
            end = last.start if last else end - 1
        return found[::-1]

    def rejection(self) -> list[Line]:
        pieces = self.pieces()
        if not pieces:
            return [Line("no reading: there is no word")]
        names = listed((named(self._triangle, it) for it in pieces), most=12)
        lines = list(self._nearest_miss()) or [
            Line(f"no rule makes {self._sentence} of {'them' if pieces[1:] else 'that'}")
        ]
        return [Line(f"no reading: the largest {'pieces are' if pieces[1:] else 'piece is'} {names}"), *lines]

    def _nearest_miss(self) -> Iterator[Line]:
        """What blocks the structure that would be a sentence with the least indulgence."""

        def gravity(root: Syntagm) -> int:
            return root.faults + OTHER_GRAVITY * len(root.value.carried)

        nearest: tuple[Triangle, Syntagm] | None = None
        with suppress(SygideError):
            for tolerance in _TOLERANCES:
                lenient = Triangle(
                    self._triangle.grammar, self._triangle.words, self._limits, tolerance
                ).parse()
                if roots := lenient.whole(self._sentence):
                    nearest = lenient, min(roots, key=gravity)
                    if gravity(nearest[1]) <= tolerance:
                        break
        if nearest is None:
            return
        lenient, root = nearest
        nodes = [(it, it.rule) for it in derive(root).nodes() if it.rule]
        for node, rule in reversed(nodes):
            attempt = lenient.attempt(rule, tuple(it.syntagm for it in node.parts))
            if attempt.refusals:
                yield from explained(lenient, attempt, self._events.get(key_of(attempt)))
        for name in dict.fromkeys(it.name for it in root.value.carried):
            node, rule = next(it for it in nodes if ("+", name) in (each[:2] for each in it[1].operations))
            made = f"rule {rule.name} creates the vehicular variable {name} on {named(lenient, node.syntagm)}"
            yield Line(f"{made}, and no rule suppresses it", rule.info.span)

    def about(self, rule: Rule) -> Answer:
        triangle = self._triangle
        made = [(it, way) for it in triangle.syntagms for way in it.ways if way[0] is rule]
        refused = [it for it in triangle.attempts(rule) if it.refusals]
        miss = min(
            refused, key=lambda it: (len(it.refusals), it.parts[0].start - it.parts[-1].end), default=None
        )
        lines = explained(triangle, miss, self._events.get(key_of(miss))) if miss else []
        if used := [it for it in made if it[0].count]:
            where = listed(dict.fromkeys(named(triangle, it) for it, _ in used))
            return self._answer(
                rule, f"it did apply: it makes {where}", [], [derive(used[0][0], 0, used[0][1])]
            )
        if made:
            widest, way = max(made, key=lambda it: it[0].end - it[0].start)
            headline = f"it makes {named(triangle, widest)}, but no reading uses that"
            return self._answer(rule, headline, [*self._refusal_of(widest), *lines], [derive(widest, 0, way)])
        if miss:
            headline = (
                f"it was refused {counted(len(refused), 'time')}"
                if refused[1:]
                else "it was tried once, and refused"
            )
            return self._answer(rule, headline, lines, [derive(it) for it in miss.parts], miss)
        present = {it.value.category for it in triangle.syntagms}
        if len(rule.left) == 1:
            headline = f"no word of the sentence has the category {rule.left[0]}"
        elif missing := [it for it in dict.fromkeys(rule.left) if it not in present]:
            headline = f"the sentence has no {listed(missing, 'and no')}"
        else:
            headline = f"no {rule.left[0]} comes just before a {rule.left[1]}"
        return Answer(rule.info, headline)

    def _refusal_of(self, syntagm: Syntagm) -> list[Line]:
        """The first rule that would not take it further."""
        rules = (it for it in self._triangle.grammar.rules if syntagm.value.category in it.left)
        attempts = (it for rule in rules for it in self._triangle.attempts(rule))
        found = next((it for it in attempts if it.refusals and syntagm in it.parts), None)
        return explained(self._triangle, found, self._events.get(key_of(found))) if found else []

    def _answer(
        self, rule: Rule, headline: str, lines: list[Line], roots: Sequence[Node], miss: Attempt | None = None
    ) -> Answer:
        structure, points = formal(self._triangle, roots, f"✗ {rule.result}" if miss else "")
        numbering = Numbering(structure)
        spots = [
            Spot(0, numbering.points[points[it]], str(rank + 1) if miss else "", rank in blamed(miss))
            for rank, it in enumerate(roots)
        ]
        event = self._events.get(key_of(miss)) if miss else None
        shown = structure.definition.variables[:1]
        return Answer(rule.info, headline, tuple(lines), event, numbering.snapshot, shown, tuple(spots))


def blamed(attempt: Attempt | None) -> set[int]:
    """The constituents that are at fault."""
    refusals = attempt.refusals if attempt else ()
    return {
        n for it in refusals for n in ((it.constituent,) if it.cause in ("saturated", "imposed") else (0, 1))
    }


def key_of(attempt: Attempt) -> object:
    """The same in a lenient triangle as in the true one."""
    return attempt.rule, *((it.start, it.end, it.value) for it in attempt.parts)
