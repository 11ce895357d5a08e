"""Reading a file whose statements build on one another: a dictionary, or a transducer's grammar."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from sygide.core.names import NAME_PATTERN, lazy_pattern
from sygide.core.notes import Notes
from sygide.core.parsing import Parser
from sygide.sygmart.addressing.compiler import Lost
from sygide.sygmart.preamble import Preamble
from sygide.sygmart.statements import Statement, Stretch

_DECLARATIONS = ("aggregate", "condition_procedure", "assignment_procedure")
_AGGREGATE = lazy_pattern(rf"{NAME_PATTERN}\s*=[^:']*")


def is_aggregate(statement: Statement) -> bool:
    return bool(_AGGREGATE.fullmatch(statement.text))


class FileReader:
    """A subclass chooses each statement's start symbol, and has a method of that name to take it.

    The method is called as `(statement, tree, notes)`, once the preamble is read and only if names can be
    checked. For a syntax error, `skip` is called instead.
    """

    parser: Parser

    def __init__(self, preamble: Preamble) -> None:
        self.preamble, self.compilation = preamble, preamble.compilation

    def start(self, statement: Statement) -> str:
        raise NotImplementedError

    def note(self, statement: Statement) -> None:
        """Called after each statement is parsed, to keep whatever `start` needs."""

    def skip(self, statement: Statement, start: str) -> None:
        """Lets later statements be spared false errors."""

    def stretch_end(self, start: int) -> int | None:
        """A reader that gives one has a method `stretch`, to take it."""
        return None

    def statements(self) -> Iterator[tuple[Statement, str, Any]]:
        ended = False

        def stretch_end(start: int) -> int | None:
            return None if ended else self.stretch_end(start)

        for statement, tree in self.compilation.parse(
            self.preamble.source, self.parser, self.start, stretch_end
        ):
            if isinstance(statement, Stretch):
                yield statement, "stretch", tree
                continue
            start = ""
            with Notes().guard():
                start = self.start(statement)
            if ended and tree is not None:
                self.compilation.error(statement, "this comes after '&FIN.', which ends the file")
            ended = statement.keyword == "FIN"
            self.note(statement)
            if start == "refer":
                self.preamble.read_refer(statement, tree)
            elif start in _DECLARATIONS:
                self.preamble.declare(statement, start, tree)
            else:
                yield statement, start, tree

    def take(self, statements: list[tuple[Statement, str, Any]]) -> None:
        for statement, start, tree in statements:
            notes = Notes()
            with notes.guard(), suppress(Lost):
                if tree is None:
                    self.skip(statement, start)
                else:
                    getattr(self, start)(statement, tree, notes)
            if notes:
                self.compilation.report(statement, notes)
