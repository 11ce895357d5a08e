"""The commands and panes that tell how the saved grammar is doing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING, ClassVar

from sygide.debug.session import RunReport
from sygide.ide.feature import Command, Feature
from sygide.ide.feedback.profile import ProfilePane
from sygide.ide.feedback.suite import SuitePane
from sygide.ide.state import State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.deck import deck_of

if TYPE_CHECKING:
    from sygide.ide.workbench import Workbench


def _on_suite(action: Callable[[SuitePane], Awaitable[None]]) -> Callable[[Workbench], None]:
    def run(bench: Workbench) -> None:
        suite = bench.feature(Feedback).suite
        deck_of(suite).bring_up(suite)
        bench.converse(lambda: action(suite))

    return run


def _on_profile(action: Callable[[ProfilePane], None]) -> Callable[[Workbench], None]:
    def run(bench: Workbench) -> None:
        profile = bench.feature(Feedback).profile
        action(profile)
        bench.bring_up(profile)

    return run


class Feedback(Feature):
    suite: SuitePane
    profile: ProfilePane
    commands: ClassVar[dict[str, Command]] = {
        "suite": Command(
            "Show the suite: what broke, what was mended",
            "S",
            lambda bench: bench.bring_up(bench.feature(Feedback).suite),
        ),
        "accept_case": Command("Suite: accept this case's output", "", _on_suite(SuitePane.accept_one)),
        "accept_cases": Command("Suite: accept every output", "", _on_suite(SuitePane.accept_all)),
        "run_case": Command("Suite: run this case as the input", "", _on_suite(SuitePane.run_case)),
        "profile": Command("Show the profile: time, tries and hits", "I", _on_profile(lambda _: None)),
        "profile_scope": Command("Profile: the input, or the suite", "", _on_profile(ProfilePane.switch)),
        "profile_order": Command("Profile: sort by time, tries or hits", "", _on_profile(ProfilePane.sort)),
    }

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.suite = SuitePane(bench.root, bench.controller)
        self.profile = ProfilePane(bench.root)
        self.reports = {"Suite": self.suite, "Profile": self.profile}

    def start(self) -> None:
        for pane in (self.suite, self.profile):
            deck_of(pane).offer(pane, False)

    def show(self, state: State, previous: State) -> None:
        # After a newer build, the run's lines are those of an older text.
        if state.run is not previous.run:
            self.bench.tabs.set_gutter("counts", _counts(state.run))
        elif state.stale and not previous.stale:
            self.bench.tabs.set_gutter("counts", {})


def _counts(run: RunReport) -> dict[tuple[str, int], Chunk]:
    by_line: Counter[tuple[str, int]] = Counter()
    for rule, count in run.counts:
        by_line[rule.span.path, rule.span.line] += count
    return {
        place: Chunk(f"×{_short(count)}", "good") if count else Chunk("·", "quiet")
        for place, count in by_line.items()
    }


def _short(count: int) -> str:
    for unit, size in (("M", 10**6), ("k", 10**3)):
        if count >= size:
            return f"{count // size}{unit}"
    return str(count)
