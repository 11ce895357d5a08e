"""The names of a network's grammars and rules, as arcs and controls use them."""

from sygide.core.names import Names, suggestion
from sygide.core.notes import Fault
from sygide.core.source import Span
from sygide.sygmart.statements import Statement, Word
from sygide.sygmart.telesi.program import Arc, Grammar
from sygide.sygmart.telesi.syntax import Destination

_ENDINGS = ("STOP", "NUL")
_EXCHANGES = ("ECHG", "ECR", "ECRIMG")


class Directory:
    def __init__(self) -> None:
        self.grammars: Names[Grammar] = Names()
        self.rules: Names[str] = Names()  # each as spelt where it is defined
        self.members: dict[Grammar, list[str]] = {}  # its rules' names, broken rules included

    def grammar(self, name: Word, statement: Statement) -> Grammar:
        """Also counts as an appearance of the name, which sets the grammar's priority."""
        grammar = self.grammars.get(name.text)
        if grammar is None:
            if name.text.upper() in (*_ENDINGS, *_EXCHANGES):
                raise Fault(f"unknown grammar '{name.text}'; did you mean '%{name.text.upper()}'?", name.at)
            raise Fault(self.grammars.unknown("grammar", name.text), name.at)
        grammar.priority = min(grammar.priority, statement.start + name.at[0])
        return grammar

    def rule(self, name: Word) -> str:
        spelling = self.rules.get(name.text)
        if spelling is None:
            raise Fault(self.rules.unknown("rule", name.text), name.at)
        return spelling

    def arc(self, destination: Destination, statement: Statement, span: Span) -> Arc:
        name, action = destination.name, destination.name.text.upper()
        if not destination.pseudo:
            return Arc(span, grammar=self.grammar(name, statement))
        if action not in (*_ENDINGS, *_EXCHANGES):
            hint = suggestion(f"%{action}", [f"%{known}" for known in (*_ENDINGS, *_EXCHANGES)])
            raise Fault(f"unknown pseudo-grammar '%{name.text}'{hint}", name.at)
        if (action in _EXCHANGES) != bool(destination.dimensions):
            need = f"needs two dimensions: %{action}[1,2]" if action in _EXCHANGES else "takes no dimensions"
            raise Fault(f"%{action} {need}", name.at)
        return Arc(span, action, pair=destination.dimensions)
