"""From files to transformational systems: each file makes one."""

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import PurePath

from sygide.core.cache import Cache
from sygide.core.diagnostics import Diagnostic
from sygide.core.notes import Fault, Note, Notes
from sygide.core.source import Source
from sygide.core.variables import Definition, Kind, Variable
from sygide.starpale.checker import GRAMMAR_OPTIONS, RULE_OPTIONS, add_order, by_priority, options_of, require
from sygide.starpale.images import Image
from sygide.starpale.operators import OPERATORS
from sygide.starpale.schemas import Schema
from sygide.starpale.stage import PaleProgram
from sygide.starpale.syntax import Term, code_of, parse, split
from sygide.starpale.systems import STOP, Arc, Grammar, Guard, Rule, System


def compile_sources(
    sources: Sequence[tuple[Source, str]], cache: Cache, diagnostics: list[Diagnostic]
) -> list[PaleProgram]:
    programs = []
    for source, _ in sources:
        compiler = _Compiler(source, cache)
        programs.append(PaleProgram(PurePath(source.path).stem, source.span(0), compiler.system()))
        diagnostics += sorted(
            compiler.found, key=lambda it: (it.span.line, it.span.column) if it.span else ()
        )
    return programs


def _sides(term: Term, variables: tuple[str, ...], literal: bool) -> tuple[Image | None, Notes]:
    notes = Notes()
    with notes.guard():
        return Image(
            term.parts[3:], Schema(term.parts[2], variables, literal, notes), variables, notes
        ), notes
    return None, notes


class _Compiler:
    def __init__(self, source: Source, cache: Cache) -> None:
        self.source, self.cache, self.found = source, cache, list[Diagnostic]()
        self.variables: tuple[str, ...] = ("name",)
        self.grammars: dict[str, Grammar] = {}
        self.current: Grammar | None = None
        self.rule_names: dict[Grammar, set[str]] = {}
        self.orders: list[tuple[int, Term, Grammar]] = []
        self.references: list[tuple[int, Term, Iterable[str]]] = []  # to a grammar, or to one of those words

    def system(self) -> System:
        for rank, (start, text) in enumerate(split(self.source.text)):
            term, faults = self.cache.get((parse, text), partial(parse, text))
            notes = Notes(faults)
            with notes.guard():
                if term is None:
                    self._declare_broken(start, text)
                elif term.kind == "variables":
                    self._variables(term, rank)
                else:
                    self._statement(start, text, term, notes)
            self._tell(start, notes)
        for start, order, grammar in self.orders:
            with (notes := Notes()).guard():
                add_order(order, grammar.rules, self.rule_names[grammar])
            self._tell(start, notes)
        for start, word, others in self.references:
            with (notes := Notes()).guard():
                require("grammar", word, [*self.grammars, *others])
            self._tell(start, notes)
        for grammar in self.grammars.values():
            grammar.rules = by_priority(grammar.rules)
        if not self.grammars:
            self._grammar_at(0)
        variables = tuple(Variable(name, Kind.STRING, slot) for slot, name in enumerate(self.variables))
        return System(Definition("multitree", variables), self.grammars)

    def _tell(self, start: int, notes: Iterable[Note]) -> None:
        span = self.source.span
        self.found += (Diagnostic(it, span(start + a, start + b), severity) for it, (a, b), severity in notes)

    def _declare_broken(self, start: int, text: str) -> None:
        """So that its name is not reported as unknown too."""
        keyword, name, *_ = [*code_of(text).replace("(", " ").replace(":", " ").split(), "", ""]
        if keyword == "RULE":
            self.rule_names[self._grammar_at(start)].add(name)
        elif keyword in ("ENTRY", "GRAMMAR"):
            self._open(Grammar(name, self.source.span(start), False, frozenset({"literal"}), 1))

    def _variables(self, term: Term, rank: int) -> None:
        self.variables = tuple(dict.fromkeys(word.text for word in term.parts))
        if rank:
            raise Fault("VARIABLES comes once, at the top of the file", term.at)
        if len(self.variables) < len(term.parts):
            raise Fault("a variable is listed twice", term.at)

    def _open(self, grammar: Grammar) -> Grammar:
        self.current, self.rule_names[grammar] = grammar, set()
        self.grammars.setdefault(grammar.name, grammar)
        return grammar

    def _grammar_at(self, start: int) -> Grammar:
        """Rules that come before any grammar make one."""
        return self.current or self._open(Grammar("main", self.source.span(start), True, frozenset(), 1))

    def _statement(self, start: int, text: str, term: Term, notes: Notes) -> None:
        if term.kind == "grammar":
            head, word, written, condition = term.parts
            options = options_of(written, GRAMMAR_OPTIONS, notes)
            unbounded = options & {"repeat", "exhaustive"}
            passes = None if unbounded else next((int(it) for it in options if it.isdecimal()), 1)
            if word.text in self.grammars:
                notes.error(f"there is already a grammar '{word.text}'", word.at)
            span = self.source.span(start + word.at[0], start + word.at[1])
            grammar = self._open(Grammar(word.text, span, head.text == "ENTRY", options, passes))
            grammar.guard = self._guard(condition, grammar, notes)
            return
        grammar = self._grammar_at(start)
        if term.kind == "rule":
            self._rule(start, text, term, grammar, notes)
        elif term.kind == "order":
            self.orders.append((start, term, grammar))
        else:
            word, condition = term.parts
            self.references.append((start, word, [STOP]))
            if any(arc.guard is None for arc in grammar.arcs if arc.target == STOP):
                notes.warn(f"this arc is never tried: an earlier one always leads to {STOP}", word.at)
            span = self.source.span(start + word.at[0], start + word.at[1])
            grammar.arcs.append(Arc(word.text, span, self._guard(condition, grammar, notes)))

    def _guard(self, condition: Term, grammar: Grammar, notes: Notes) -> Guard | None:
        if not condition.parts:
            return None
        test, pattern = condition.parts
        return Guard(Schema(pattern, self.variables, "literal" in grammar.options, notes), test.text == "IF")

    def _rule(self, start: int, text: str, term: Term, grammar: Grammar, notes: Notes) -> None:
        word, options = term.parts[0], options_of(term.parts[1], RULE_OPTIONS, notes)
        setting = self.variables, "literal" in grammar.options
        image, own = self.cache.get((_sides, text, setting), partial(_sides, term, *setting))
        notes += own
        self.references += ((start, call.parts[0], OPERATORS) for call in term.parts[-1].parts)
        if word.text in self.rule_names[grammar]:
            raise Fault(f"this grammar already has a rule '{word.text}'", word.at)
        self.rule_names[grammar].add(word.text)
        if image:
            place = word.text, grammar.name, self.source, start, word.at
            grammar.rules.append(Rule(*place, image.schema, image, "right" in options, "low" in options))
