"""Errors and warnings. Choosing one goes to its place."""

from functools import partial

from sygide.core.diagnostics import Diagnostic
from sygide.ide.messages import PlaceChosen
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.deck import deck_of
from sygide.ide.widgets.rows import Row, RowList, wrapped

_MOST_LISTED = 500


class ProblemsPane(RowList, Pane):
    def __init__(self) -> None:
        super().__init__("No problems.")
        self.problems: tuple[Diagnostic, ...] = ()
        self._starts: list[int] = []  # each problem's first row
        self._visited = -1

    def show(self, state: State, previous: State) -> None:
        if state.problems == self.problems:
            return
        self.problems, self._visited, self.marks_place = state.problems, -1, False
        self._fill()
        self.move_to(0)
        has_errors = any(problem.is_error for problem in self.problems)
        count = f" {len(self.problems)} " if self.problems else ""
        deck_of(self).note(self, Chunk(count, "error" if has_errors else "warning"))
        if has_errors:
            deck_of(self).bring_up(self)

    def on_resize(self) -> None:
        self._fill()

    def visit_next(self) -> None:
        deck_of(self).bring_up(self)
        if self._starts:
            self._visit((self._visited + 1) % len(self._starts))

    def _visit(self, index: int) -> None:
        self._visited, self.marks_place = index, True
        start, end = [*self._starts, self.count][index : index + 2]
        self.move_to(start, following=end - start - 1)
        if span := self.problems[index].span:
            self.post_message(PlaceChosen(span))

    def _fill(self) -> None:
        rows: list[Row] = []
        self._starts = []
        for index, problem in enumerate(self.problems[:_MOST_LISTED]):
            self._starts.append(len(rows))
            visit = partial(self._visit, index)
            place = f"{problem.span.path.rpartition('/')[2]}:{problem.span.line} " if problem.span else ""
            first, *others = wrapped(place + problem.message, (self.size.width or 80) - 5)
            sign = Chunk(" ✗ " if problem.is_error else " ! ", problem.severity.value)
            rows.append(
                Row([sign, Chunk(first[: len(place)], sign.style), Chunk(first[len(place) :])], visit)
            )
            rows.extend(Row([Chunk(f"   {line}")], visit) for line in others)
        if len(self.problems) > _MOST_LISTED:
            rows.append(Row([Chunk(f" and {len(self.problems) - _MOST_LISTED} more", "quiet")]))
        self.set_rows(rows)
