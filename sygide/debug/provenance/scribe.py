"""Turns the writes of a run into facts."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sygide.core.variables import Definition, Values
from sygide.debug.provenance.facts import (
    Deed,
    Fact,
    History,
    Reads,
    Traced,
    content,
    equation,
    history_of,
    traced,
)


class Scribe:
    def __init__(self) -> None:
        self.reads = Reads()
        self.events = 0  # sent so far
        self.deed = Deed("input", None, 0)  # the one under way
        self.grounds: tuple[Fact, ...] = ()  # what it works on: the source of a value that has no other

    def begin(self, deed: Deed, grounds: tuple[Fact, ...]) -> None:
        self.deed, self.grounds, self.reads.heeded = deed, grounds, True
        self.reads.take()

    def end(self) -> tuple[Fact, ...]:
        """Gives what was read, but not for an assignment."""
        self.reads.heeded = False
        return self.reads.take()

    def given(self, values: Values, definition: Definition, deed: Deed, sources: tuple[Fact, ...]) -> Traced:
        """Values that come whole from one place. What an entry leaves null is its doing too."""
        pairs = zip(definition.variables, values, strict=True)
        facts = tuple(Fact(equation(definition, *pair), deed, sources) for pair in pairs)
        story = Fact(content(definition, values) or "an empty label", deed, sources)
        return traced(values, History(facts, story), self.reads)

    def retold(self, values: Values, **changes: Any) -> Traced:
        return traced(values, replace(history_of(values), **changes), self.reads)


class Draft(list[Any]):
    """A label while a rule assigns to it."""

    def __init__(self, values: Values, definition: Definition, scribe: Scribe) -> None:
        super().__init__(values)
        self.definition, self.scribe, self.old = definition, scribe, history_of(values)
        self.was, self.facts = values, list(self.old.facts)

    def __getitem__(self, slot: Any) -> Any:
        if isinstance(slot, int):
            self.scribe.reads.note(self.facts[slot], slot)
        return super().__getitem__(slot)

    def __setitem__(self, slot: Any, value: Any) -> None:
        reads = self.scribe.reads
        if isinstance(slot, slice):  # An aggregate: each variable comes from its namesake.
            for each, (old, new) in enumerate(zip(list(self), value, strict=True)):
                if old != new:
                    self._set(each, new, reads.of_statement(each) or reads.of_statement())
        elif super().__getitem__(slot) != value or not (value and self.facts[slot]):
            self._set(slot, value, reads.of_statement())
        reads.forget_statement()

    def _set(self, slot: int, value: Any, sources: tuple[Fact, ...]) -> None:
        super().__setitem__(slot, value)
        text = equation(self.definition, self.definition.variables[slot], value)
        # The old value's history matters only if the new one is made from it.
        self.facts[slot] = Fact(text, self.scribe.deed, sources or self.old.words or self.scribe.grounds)

    def finished(self, always: bool = False) -> Traced:
        """`always` puts the rule in the label's story even if it assigned nothing."""
        slots = zip(self.facts, self.old.facts, self, self.was, strict=True)
        made = [new for new, old, value, was in slots if new and new is not old and value != was]
        story, deed = self.old.story, self.scribe.deed
        if made or always:
            texts, earlier = [it.text for it in made], (story,) if story else self.scribe.grounds
            if story and story.deed == deed:  # One rule's assignments make one link.
                texts, earlier = [story.text, *texts], story.sources
            # Of all that it read, only the entries belong to this label's story.
            told = {it.deed for it in earlier}
            read = (source for it in made[::-1] for source in it.sources if source.deed not in told)
            entries = {it.deed: it for it in read if it.deed.who.startswith("entry")}
            story = Fact("; ".join(texts) or "applied", deed, (*entries.values(), *earlier))
        words = self.old.words or self.scribe.grounds
        return traced(self, History(tuple(self.facts), story, words), self.scribe.reads)


def settled(values: Sequence[Any]) -> Values:
    return (
        values.finished()
        if isinstance(values, Draft)
        else values
        if isinstance(values, Traced)
        else (*values,)
    )
