"""Works out the label that an entry gives."""

from collections.abc import Callable
from functools import cache
from typing import Any

from sygide.core.code import Code
from sygide.core.names import composed
from sygide.core.notes import Note, Notes
from sygide.core.structure import Label, Structure
from sygide.core.variables import TEXTUAL, Values, Variable
from sygide.sygmart.dictionaries.syntax import Piece, parse_piece
from sygide.sygmart.expressions.assignments import assignments
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.environment import Environment
from sygide.sygmart.expressions.syntax import Assignments
from sygide.sygmart.machine import Machine, RunFault
from sygide.sygmart.statements import Compilation, Statement, Word
from sygide.sygmart.world import World

_Effect = tuple[Callable[..., None] | None, Notes]


class Evaluator:
    """Entries are worked out in order, since one may change a register that the next reads."""

    def __init__(self, environment: Environment, compilation: Compilation) -> None:
        self.environment, self.cache = environment, compilation.cache
        self._registers = registers = [Label(format_.values) for format_ in environment.formats.values()]
        self.machine = Machine(Structure(environment.definition), World(registers))
        self._textual_slot = cache(self._find_textual_slot)

    def registers(self) -> tuple[Values, ...]:
        return tuple(label.values for label in self._registers)

    def values(
        self, statement: Statement, nodes: Assignments, pieces: tuple[Piece, ...], start: Values, notes: Notes
    ) -> Values:
        draft = list(start)
        if nodes:
            self._apply(statement.text, nodes, 0, draft, statement, notes)
        for piece in pieces:
            slot = self._textual_slot(piece.variable) if piece.variable else None
            if slot is None:
                self._apply(piece.text, None, piece.offset, draft, statement, notes)
            else:
                draft[slot] = piece.constant
        if any(map(draft.__getitem__, self.environment.definition.reference_slots)):
            notes.error("a reference can be set only by a rule", statement.opening)
        return tuple(draft)

    def _find_textual_slot(self, name: str) -> int | None:
        found = self.environment.matches((Word(composed(name), (0, 0)),))
        only = found[0] if len(found) == 1 else None
        return only.slot if isinstance(only, Variable) and only.kind in TEXTUAL else None

    def _apply(
        self,
        text: str,
        nodes: Assignments | None,
        offset: int,
        draft: list[Any],
        where: Statement,
        notes: Notes,
    ) -> None:
        effect, its_notes = self.cache.get(
            (Evaluator, self.environment, text), lambda: self._compile(nodes or parse_piece(text) or ())
        )
        for message, at, level in its_notes:
            notes.append(Note(message, (at[0] + offset, at[1] + offset), level))
        try:
            if effect:
                effect(self.machine, self.machine.blank(), draft)
        except RunFault as fault:
            notes.error(str(fault), (0, len(where.text)))

    def _compile(self, nodes: Assignments) -> _Effect:
        code, notes, own = Code(), Notes(), Place("label", draft="draft")
        with notes.guard():
            with code.block("def effect(run, label, draft)"):
                assignments(nodes, Context(self.environment, code, notes, {"*": own}, own, language=""))
            if not notes.failed:
                return code.load("effect"), notes
        return None, notes
