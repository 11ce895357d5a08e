"""A run as a sequence of steps, for the trace and the debugger."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal, NamedTuple

from sygide.core.events import Listener, RuleInfo, Stepped
from sygide.core.names import counted
from sygide.core.scenes import Scene
from sygide.core.source import Span
from sygide.core.variables import Definition
from sygide.starpale.accounts import Account
from sygide.starpale.multitrees import Node
from sygide.starpale.runtime.conjectures import Conjecture, Occurrence
from sygide.starpale.runtime.matcher import Ground
from sygide.starpale.scenes import extent, pass_scene, result_scene, scene_of
from sygide.starpale.systems import Grammar, Rule

_MOST_HELD = 300_000  # places, in the passes whose occurrences are kept


class Pass(NamedTuple):
    grammar: Grammar
    number: int
    event: int
    multitree: Node
    rules: Sequence[Rule]
    account: Callable[[], Account]


class Narrator:
    def __init__(self, listener: Listener, definition: Definition) -> None:
        self.listener, self.definition = listener, definition
        self.passes: list[Pass] = []
        self.applied: Counter[RuleInfo] = Counter()
        self.detours: list[tuple[str, Span, int]] = []  # the grammars skipped or undone, and the arcs refused
        self._told = self._held = 0

    def _tell(
        self,
        text: str,
        span: Span,
        depth: int,
        scene: Callable[[], Scene],
        grain: Literal["rule", "pass", "grammar"] = "rule",
        rule: RuleInfo | None = None,
        failed: bool = False,
    ) -> None:
        self._told += 1
        self.listener(Stepped(text, span, depth, scene, rule, grain, failed))

    def moved(self, text: str, span: Span, multitree: Node, depth: int, failed: bool) -> None:
        self._tell(text, span, depth, partial(scene_of, multitree, self.definition), "grammar")
        if failed:
            self.detours.append((text, span, self._told))

    def conjectured(self, grammar: Grammar, number: int, conjecture: Conjecture, depth: int) -> None:
        account, multitree = Account(conjecture), conjecture.ground.multitree
        self._held += multitree.size
        # Beyond a point, a pass that is looked at is worked out again.
        again = partial(_account, list(conjecture.local), multitree, "literal" in grammar.options)
        kept = (lambda: account) if self._held < _MOST_HELD else again
        self.passes.append(Pass(grammar, number, self._told + 1, multitree, list(conjecture.local), kept))
        ranks = {it: rank for rank, it in enumerate(conjecture.occurrences())}

        def scene(shown: Sequence[Occurrence], line: str = "") -> Callable[[], Scene]:
            return partial(pass_scene, kept, self.definition, [ranks[it] for it in shown], line)

        what = "rejection" if all(it.image.rejects for it in conjecture.local) else "occurrence"
        found = counted(len(ranks), what) if ranks else f"no {what}"
        self._tell(f"pass {number} of {grammar.name}: {found}", grammar.span, depth, scene(()), "pass")
        if not ranks:
            return
        for rule, local in conjecture.local.items():
            if local:
                self._tell(text := account.local(rule), rule.info.span, depth, scene(local, text))
        for loser, winner, text in account.conflicts:
            info = loser.rule.info
            self._tell(text, info.span, depth, scene([winner, loser], text), "rule", info, True)
        self._tell(text := account.global_(), grammar.span, depth, scene(conjecture.chosen, text))
        for text, _ in account.states():
            self._tell(f"states of {text}", grammar.span, depth, scene((), text))
        for it in conjecture.chosen:
            info, text = it.rule.info, account.occurrence(it)
            self.applied[info] += 1
            self._tell(f"rule {text} applies", info.span, depth, scene([it], text), "rule", info)

    def rewritten(self, grammar: Grammar, before: Node, result: Node, depth: int) -> None:
        scene = partial(result_scene, before, result, self.definition)
        self._tell(f"result: {extent(result)}", grammar.span, depth, scene)


def _account(rules: list[Rule], multitree: Node, literal: bool) -> Account:
    return Account(Conjecture(rules, Ground(multitree, literal, lambda _: None)))
