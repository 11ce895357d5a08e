"""Walking a network of grammars, with backtracking (manual §3.4)."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from sygide.core.diagnostics import SygideError
from sygide.core.events import ArcTried, GrammarEntered, Listener, Undone
from sygide.core.journal import Journal
from sygide.core.limits import Limits
from sygide.core.source import Span
from sygide.core.structure import Point, Structure
from sygide.sygmart.machine import RunFault
from sygide.sygmart.telesi.program import Arc, Branch, Call, Grammar, RootCode, Rule
from sygide.sygmart.telesi.runtime.application import Application, Control, Task
from sygide.sygmart.telesi.runtime.editor import Editor
from sygide.sygmart.telesi.runtime.guard import Guard, Loop
from sygide.sygmart.telesi.runtime.rule_set import RuleSet
from sygide.sygmart.telesi.runtime.scope import Scope, Scopes
from sygide.sygmart.telesi.runtime.search import first_match
from sygide.sygmart.world import World

_NO_RULES = RuleSet(())
_RULE_SETS_KEPT = 256


@dataclass
class Memory:
    """What lasts from one run of a network to the next."""

    world: World
    counts: Counter[Rule]
    rule_sets: dict[tuple[Branch, frozenset[str]], RuleSet]

    def rules_of(self, branch: Branch, inactive: frozenset[str] = frozenset()) -> RuleSet:
        known = self.rule_sets
        if (rules := known.get((branch, inactive))) is None:
            if inactive and len(known) > _RULE_SETS_KEPT:
                for key in [key for key in known if key[1]]:
                    del known[key]
            rules = self.rules_of(branch).without(inactive) if inactive else RuleSet(branch.rules)
            known[branch, inactive] = rules
        return rules


@dataclass
class _Visit:
    grammar: Grammar
    mark: int  # the journal before it
    arcs: Iterator[tuple[Arc, str]]  # those not yet tried, each with why its schema refuses it, if it does


@dataclass
class _Break:
    """A dimension stopped being one tree. That is an error only if the run ends so."""

    mark: int  # the journal after it
    dimension: int
    culprit: str
    span: Span


def _is_tree(holder: Point) -> bool:
    return holder.first is not None and holder.first is holder.last


class Engine:
    """One run of a network. It needs a journal if the network can undo anything."""

    def __init__(
        self,
        entry: Grammar,
        structure: Structure,
        memory: Memory,
        limits: Limits,
        listener: Listener | None,
        journal: Journal | None,
    ) -> None:
        self.entry, self.memory, self.listener, self.journal = entry, memory, listener, journal
        self.guard = Guard(structure, memory.world, limits, entry)
        self.run = Editor(structure, memory.world, journal, self.guard.check_search)
        self.depth = 0
        self.edits = 0
        self._breaks: list[_Break] = []

    def transform(self) -> bool:
        """Whether %STOP was reached. If not, the structure is as it was."""
        tasks = [self._walk(Call("@", self.entry), self.run.scopes, "")]
        answer = None
        while tasks:
            self.depth = len(tasks) - 1
            try:
                tasks.append(tasks[-1].send(answer))
                answer = None
                self.guard.check_depth(self.depth)
            except StopIteration as finished:
                tasks.pop()
                answer = finished.value
        self._check_roots()
        return bool(answer)

    def count(self, rule: Rule) -> None:
        self.edits += 1
        self.memory.counts[rule] += 1
        if self.run.broke_root:
            self.run.broke_root = False
            dimensions = (outline.dimension for outline in rule.body.matcher.outlines)
            self._note_breaks(dimensions, f"rule '{rule.info.name}'", rule.info.span)
        self.guard.count(rule, self.run.created)

    def _note_breaks(self, dimensions: Iterable[int], culprit: str, span: Span) -> None:
        holders = self.run.structure.holders
        self._breaks += [
            _Break(self._mark(), it, culprit, span) for it in dimensions if not _is_tree(holders[it])
        ]

    def _check_roots(self) -> None:
        for dimension, holder in enumerate(self.run.structure.holders):
            if not _is_tree(holder):
                last = next(it for it in reversed(self._breaks) if it.dimension == dimension)
                state = "with several roots" if holder.first else "empty"
                message = f"{last.culprit} leaves dimension {dimension + 1} {state}"
                raise SygideError(f"{message}; a dimension must be one tree", last.span)

    def active_rules(self, grammar: Grammar, inactive: frozenset[str]) -> RuleSet:
        """Those of the first sub-grammar whose conditions hold."""
        for branch in grammar.branches:
            if branch.conditions and not all(
                self._on_roots(code, grammar, span) for code, span in branch.conditions
            ):
                continue
            return self.memory.rules_of(branch, inactive)
        return _NO_RULES

    def _on_roots(self, code: RootCode, grammar: Grammar, span: Span) -> object:
        try:
            return code.function(self.run)
        except RunFault as fault:
            raise fault.blame(f"grammar '{grammar.name}'", span) from None

    def call(self, call: Call, scopes: Scopes, reason: str, control: Control | None = None) -> Task:
        if call.kind == "@":
            return self._walk(call, scopes, reason)
        return self._apply(call, scopes, reason, control)

    def _apply(self, call: Call, scopes: Scopes, reason: str, running: Control | None) -> Task:
        """Answers its control: `running`, if it is a pass of a grammar that is already at work."""
        grammar = self.guard.grammar = call.grammar
        control = running or Control(grammar)
        if self.listener:
            mode = grammar.mode_title if call.kind else "one pass"
            self.listener(GrammarEntered(grammar.name, grammar.span, self.depth, mode, reason))
        dimension, scope = grammar.walk_dimension, scopes[grammar.walk_dimension]

        def moved_to(root: Scope) -> Scopes:
            fixed = (Scope(it.parent, it.before, it.after) if it.roams else it for it in scopes)
            return tuple(root if index == dimension else it for index, it in enumerate(fixed))

        root = next(iter(scope.roots()), None) if grammar.vertical or grammar.root_assignments else None
        frozen = root in self.run.blocked
        if call.kind and grammar.vertical and not frozen and root and (child := root.first):
            yield self.call(grammar.vertical, moved_to(Scope.around(child, True)), "vertical call")
        if call.kind and grammar.root_assignments and not (frozen and scope.roams):
            self.run.scopes = scopes
            self._on_roots(grammar.root_assignments, grammar, grammar.span)
        yield from Application(self, control, scopes, call.excluded, rules_only=not call.kind).passes()
        if control.blocked and not running:
            self.run.blocked.difference_update(control.blocked)
        if call.kind and grammar.horizontal and scope.roams and (sibling := scope.after):
            last = sibling.previous
            yield self.call(grammar.horizontal, moved_to(Scope.around(sibling, True)), "horizontal call")
            if self.journal is not None:
                self.journal.keep(scope)
            scope.after = last.next if last else scope.parent.first
        return control

    def _walk(self, start: Call, scopes: Scopes, reason: str) -> Task:
        """Answers whether %STOP was reached. If not, all is as before."""
        path: list[_Visit] = []
        loop = Loop(self.guard, "moves through the network")
        entered: set[Grammar] = set()
        call: Call | None = start
        while call or path:
            if call:
                if not self.depth and call.grammar not in entered:
                    entered.add(call.grammar)
                    self.guard.start_clock()
                loop.turn((call.grammar, call.excluded))
                mark = self._mark()
                control = yield from self._apply(call, scopes, reason, None)
                path.append(_Visit(call.grammar, mark, self._arcs(control, scopes)))
                call, reason = None, ""
            arc = yield from self._next_arc(path[-1], scopes)
            if arc and arc.grammar:
                call = Call("@", arc.grammar)
            elif arc and arc.action == "STOP":
                return True
            else:
                visit = path.pop()
                self._undo(visit.mark, visit.grammar, "it reached %NUL" if arc else "it has no arc left")
                loop.forget()
        return False

    def _mark(self) -> int:
        return 0 if self.journal is None else self.journal.mark()

    def _undo(self, mark: int, grammar: Grammar, reason: str, depth: int = 0) -> None:
        assert self.journal is not None
        self.journal.rollback(mark)
        self._breaks = [it for it in self._breaks if it.mark <= mark]
        if self.listener:
            self.listener(Undone(grammar.name, grammar.span, self.depth + depth, reason, is_test=bool(depth)))

    def _arcs(self, control: Control, scopes: Scopes) -> Iterator[tuple[Arc, str]]:
        grammar = control.grammar
        arcs = [control.transfer, *grammar.arcs] if control.transfer else grammar.arcs
        if len(arcs) == 1 and not arcs[0].matcher:
            return iter([(arcs[0], "")])
        judged = ((arc, self._refusal(arc, grammar, scopes)) for arc in arcs)
        # Schemas are judged on the grammar's result. Only a swap or a copy can leave it changed.
        return iter(list(judged)) if any(arc.pair for arc in arcs) else judged

    def _refusal(self, arc: Arc, grammar: Grammar, scopes: Scopes) -> str:
        if arc.matcher is None:
            return ""
        self.run.scopes, outline = scopes, arc.matcher.outlines[0]
        try:
            present = (
                first_match(self.run, arc.matcher.match, outline.dimension, outline.anchored) is not None
            )
        except RunFault as fault:
            raise fault.blame(f"an arc of grammar '{grammar.name}'", arc.span) from None
        return "" if present != arc.negative else f"its schema is {'present' if present else 'absent'}"

    def _next_arc(self, visit: _Visit, scopes: Scopes) -> Task:
        """Answers the next arc to a grammar, %STOP or %NUL that can be taken; None if there is none."""
        for arc, refusal in visit.arcs:
            if arc.test and not refusal:
                mark = self._mark()
                if (yield self._walk(Call("@", arc.test), scopes, f"as a test for {arc.title}")):
                    self._undo(mark, arc.test, "it was only a test", depth=1)
                else:
                    refusal = f"the test grammar {arc.test.name} failed"
            if arc.pair and not refusal:
                self._exchange(arc.action, scopes[arc.pair[0]], scopes[arc.pair[1]])
                self._note_breaks(arc.pair if arc.action == "ECHG" else arc.pair[1:], arc.title, arc.span)
            if self.listener:
                self.listener(ArcTried(arc.title, arc.span, self.depth, visit.grammar.name, refusal))
            if not (refusal or arc.pair):
                return arc
        return None

    def _exchange(self, action: str, source: Scope, target: Scope) -> None:
        run = self.run
        self.edits += 1
        pieces, others = ([(root, root) for root in scope.roots()] for scope in (source, target))
        if action == "ECHG":
            run.link(source.parent, source.before, source.after, others)
        else:
            pieces = [copy for piece in pieces for copy in run.copy(piece, fresh=action == "ECRIMG")]
        run.link(target.parent, target.before, target.after, pieces)
