"""What the IDE knows of the project and its run. Every pane draws itself from this."""

from dataclasses import dataclass, field
from functools import cached_property

from sygide.core.diagnostics import Diagnostic
from sygide.core.events import RuleInfo
from sygide.debug.inputs import Picked
from sygide.debug.moments import Moment
from sygide.debug.session import BuildReport, RunReport


@dataclass(frozen=True, eq=False)
class State:
    build: BuildReport = field(default_factory=BuildReport)
    picked: Picked | None = None
    file: str | None = None  # the last that gave an input
    run: RunReport = field(default_factory=RunReport)  # the last that was recorded
    run_problems: tuple[Diagnostic, ...] = ()  # of the last attempt
    output: str | None = None  # the last good one
    moment: Moment | None = None
    activity: str = ""  # what the engine is busy with
    stale: str = ""  # why the run on show is not that of the saved grammar on the chosen input

    @cached_property
    def problems(self) -> tuple[Diagnostic, ...]:
        """Errors first."""
        of_input = self.picked.diagnostics if self.picked else ()
        found = dict.fromkeys((*self.build.diagnostics, *of_input, *self.run_problems))
        return tuple(sorted(found, key=lambda problem: not problem.is_error))

    @property
    def counts(self) -> tuple[tuple[RuleInfo, int], ...]:
        """Of every rule. In a long list, those that applied come first."""
        if not self.run.omits_unused:
            return self.run.counts
        applied = {(rule.grammar, rule.name) for rule, _ in self.run.counts}
        return (
            *self.run.counts,
            *((it, 0) for it in self.build.rules if (it.grammar, it.name) not in applied),
        )

    @property
    def output_is_stale(self) -> bool:
        return self.output is not None and (bool(self.stale) or self.run.output is None)


class Pane:
    """A widget with this mixin is shown each new state. It should redo only what has changed."""

    def show(self, state: State, previous: State) -> None:
        raise NotImplementedError
