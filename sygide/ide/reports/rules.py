"""The rules, as SYGMART's `-D` and `-i` options list them."""

from functools import partial

from sygide.core.events import RuleInfo
from sygide.ide.messages import PlaceChosen
from sygide.ide.state import Pane, State
from sygide.ide.widgets.bar import Chunk
from sygide.ide.widgets.rows import Row, RowList
from sygide.workspace.highlighting import tokenizer_for

_WIDEST_NAME = 30


class ExpansionsPane(RowList, Pane):
    """Each rule's result with its generated lists. It follows the current rule, and the editor's cursor."""

    def __init__(self) -> None:
        super().__init__("Each TELESI rule's result will be shown here, with the lists that it carries over.")
        self.marks_place = True
        self._entries: list[tuple[RuleInfo, str | None]] = []  # a rule's heading, then its lines
        self._starts: dict[RuleInfo, int] = {}
        self._cursor_place = ("", 0)

    def show(self, state: State, previous: State) -> None:
        if state.build is not previous.build and state.build.rules != previous.build.rules:
            self._entries, self._starts, width = [], {}, 0
            for rule in state.build.rules:
                if rule.expansion:
                    self._starts[rule] = len(self._entries)
                    self._entries.append((rule, None))
                    for line in rule.expansion.splitlines():
                        self._entries.append((rule, line))
                        width = max(width, len(line) + 4)
            self.set_count(len(self._entries), self._make_row, width)
        if state.moment is not previous.moment and state.moment and state.moment.rule in self._starts:
            self._follow(state.moment.rule)

    def follow_cursor(self, path: str, line: int) -> None:
        if (path, line) != self._cursor_place:
            self._cursor_place = path, line
            for rule in self._starts:
                if rule.span.line <= line <= rule.span.end_line and rule.span.path == path:
                    self._follow(rule)
                    return

    def _follow(self, rule: RuleInfo) -> None:
        self.move_to(self._starts[rule], following=len(rule.expansion.splitlines()))

    def _make_row(self, index: int) -> Row:
        rule, line = self._entries[index]
        if line is None:
            chunks = [Chunk(f" {rule.name}", "syntax.name"), Chunk(f"  in {rule.grammar}", "quiet")]
        else:
            chunks, done = [Chunk("   ")], 0
            for start, end, role in tokenizer_for("", "telesi").tokens(line, 0):
                if role == "list":
                    chunks += [Chunk(line[done:start]), Chunk(line[start:end], "syntax.list")]
                    done = end
            chunks.append(Chunk(line[done:]))
        return Row(chunks, partial(self.post_message, PlaceChosen(rule.span)))


class CountsPane(RowList, Pane):
    """Every rule; those that applied are starred, with their count."""

    def __init__(self) -> None:
        super().__init__("After a run, every rule is listed here, and those that applied are starred.")

    def show(self, state: State, previous: State) -> None:
        if state.run is previous.run:
            return
        counts = state.counts
        width = min(_WIDEST_NAME, max((len(rule.name) for rule, _ in counts), default=0))

        def row(index: int) -> Row:
            rule, count = counts[index]
            chunks = [
                Chunk(" * " if count else "   ", "key"),
                Chunk(f"{rule.name:<{width}} {f'×{count}' if count else '':>5}", "" if count else "quiet"),
                Chunk(f"  in {rule.grammar}", "quiet"),
            ]
            return Row(chunks, partial(self.post_message, PlaceChosen(rule.span)))

        self.set_count(len(counts), row)
