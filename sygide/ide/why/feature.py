"""The commands that ask why a rule did not apply, and where a schema is present."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, ClassVar

from sygide.core.diagnostics import SygideError
from sygide.core.events import RuleInfo
from sygide.core.names import composed
from sygide.debug.session import Cancelled
from sygide.debug.why.requests import WhyNot
from sygide.ide.feature import Command, Feature
from sygide.ide.state import State
from sygide.ide.why.answer import AnswerPane
from sygide.ide.why.query import QueryPane
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.deck import deck_of
from sygide.ide.widgets.dialogs import Chooser
from sygide.ide.widgets.rows import Row

if TYPE_CHECKING:
    from sygide.ide.workbench import Workbench

_WIDEST_NAME = 36


class RuleChooser(Chooser[RuleInfo]):
    def __init__(self, title: str, counts: Sequence[tuple[RuleInfo, int]], first: RuleInfo | None) -> None:
        super().__init__(title, "Type a rule's name, or its grammar's")
        self._counts = sorted(dict(counts).items(), key=lambda it: it[0] != first)
        self.choices.empty = "No rule has such a name."

    def search(self, text: str) -> None:
        wanted = composed(text).casefold().strip()
        found = [it for it in self._counts if wanted in f"{it[0].name} {it[0].grammar}".casefold()]
        found.sort(key=lambda it: bool(wanted) and it[0].name.casefold() != wanted)
        width = min(_WIDEST_NAME, max((len(rule.name) for rule, _ in found), default=0))

        def row(index: int) -> Row:
            rule, count = found[index]
            note = f"{rule.grammar}, {f'applied {count}×' if count else 'not applied'}"
            return Row([Chunk(f" {rule.name:{width}}  "), Chunk(note, "quiet")], partial(self.choose, rule))

        self.choices.set_count(len(found), row)
        self.choices.move_to(0)


class Why(Feature):
    commands: ClassVar[dict[str, Command]] = {
        "why_not": Command(
            "Why did a rule not apply (at the selected point)?",
            "y",
            lambda it: it.converse(it.feature(Why).choose),
        ),
        "why_not_this": Command(
            "Why did the rule under the cursor not apply?",
            "ctrl+u",
            lambda it: it.converse(it.feature(Why).ask_at_cursor),
        ),
        "query": Command(
            "Look for a schema in the trees, or in the input file",
            "q",
            lambda it: it.feature(Why).query.open(),
        ),
    }

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.answer: AnswerPane = AnswerPane(bench)
        self.query: QueryPane = QueryPane(bench)
        self.reports = {"Why not": self.answer, "Query": self.query}
        self.for_sygmart = [self.query]
        self._asked: RuleInfo | None = None

    async def stop(self) -> None:
        await self.query.engine.close()

    def show(self, state: State, previous: State) -> None:
        """An answer on show is kept true: after a new run, the same rule is asked about again."""
        if state.run is not previous.run and (asked := self._asked):
            same = (it for it in state.build.rules if (it.name, it.grammar) == (asked.name, asked.grammar))
            if self.answer.display and (rule := next(same, None)):
                self.bench.converse(partial(self._ask, WhyNot(rule)))
            else:
                self._asked = None
                self.answer.show_message("")

    def _at_cursor(self) -> RuleInfo | None:
        path, line, _ = self.bench.tabs.cursor or ("", 0, 0)
        rules = self.bench.controller.state.build.rules
        return next(
            (it for it in rules if it.span.path == path and it.span.line <= line <= it.span.end_line), None
        )

    async def ask_at_cursor(self) -> None:
        if rule := self._at_cursor():
            await self._bring_up(WhyNot(rule))
        else:
            await self.choose()

    async def choose(self) -> None:
        state, point = self.bench.controller.state, self.bench.trees.selection
        word = None
        if (moment := state.moment) and moment.attempts:
            point, word = None, moment.attempts.word
        elif moment and point:
            parents, index = moment.snapshot.trees[point[0]].parents, point[1]
            word = moment.words.get(index) or moment.words.get(parents[index])
        title = f" at point {point[1] + 1}" if point else f" on '{word}'" if word else ""
        chooser = RuleChooser(f"Why did this rule not apply{title}?", state.counts, self._at_cursor())
        if rule := await self.bench.app.push_screen_wait(chooser):
            await self._bring_up(WhyNot(rule, point, word))

    async def _bring_up(self, request: WhyNot) -> None:
        self.answer.show_message(f"Looking for what kept {request.rule.name} from applying…")
        if deck_of(self.answer).current is not self.answer or not self.answer.region:
            self.bench.bring_up(self.answer)
        await self._ask(request)
        if self.answer.answer:
            self.answer.visit()

    async def _ask(self, request: WhyNot) -> None:
        self._asked = request.rule
        try:
            self.answer.show_answer(await self.bench.controller.engine.ask(request))
        except Cancelled:
            self.answer.show_message("")
        except SygideError as error:
            self.answer.show_message(f"No answer: {error.diagnostic.message}.")
