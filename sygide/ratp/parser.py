"""From the report's notation to syntax trees, a statement at a time."""

import pathlib
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from lark import Token, Transformer, Tree

from sygide.core.names import composed
from sygide.core.notes import At, Fault, Notes
from sygide.core.parsing import Parser
from sygide.ratp.syntax import (
    Atom,
    Call,
    Definition,
    Differ,
    Equal,
    Freeze,
    Goal,
    Not,
    Path,
    Production,
    Symbol,
    Term,
    goals_in,
    variables_in,
)

COMMENT = r"%[^\r\n]*|/\*.*?(?:\*/|\Z)"
QUOTED = r"""'(?:[^'\r\n]|'')*'|"[^"\r\n]*\""""
_BLANK = re.compile(r"(?:[\s\ufeff\x1a]+|%[^\r\n]*|/\*.*?\*/)*+", re.DOTALL)
# A rule that starts a line also ends a statement, so that a forgotten semicolon hides nothing.
_BODY = re.compile(
    rf"(?:{COMMENT}|{QUOTED}|[^;\r\n]|[\r\n](?![^\S\r\n]*[\w\u0300-\u036f:]+[^\S\r\n]*->))*+", re.DOTALL
)
_UNREAD = re.compile(rf"{COMMENT}|{QUOTED}", re.DOTALL)

_PARSER = Parser(
    [pathlib.Path(__file__).with_name("grammar.lark")],
    ["production", "definition", "query"],
    Transformer(),
    {"NAME": "a name", "TEXT": "a quoted word", "CLOSE": "')'"},
    end="';'",
)


class Query(NamedTuple):
    body: tuple[Goal, ...]
    variables: tuple[str, ...]


def split(text: str) -> Iterator[tuple[int, str, bool]]:
    """Each statement's start and text, and whether it has its semicolon."""
    position = 0
    while (blank := _BLANK.match(text, position)) and (start := blank.end()) < len(text):
        body = _BODY.match(text, start)
        assert body
        closed = text.startswith(";", body.end())
        position = body.end() + closed
        yield start, body[0], closed


def code_of(text: str) -> str:
    """With spaces for its comments, and quotes for the content of its quotes."""
    return _UNREAD.sub(lambda found: ("'" if found[0][0] in "'\"" else " ") * len(found[0]), text)


def is_variable(name: str) -> bool:
    return name[:1].isupper() or name.startswith("_")


def unquoted(text: str) -> str:
    return composed(text[1:-1].replace("''", "'") if text[0] == "'" else text[1:-1])


def parse_statement(text: str) -> tuple[Production | Definition | None, Notes]:
    notes, builder = Notes(), _Builder()
    with notes.guard():
        code = code_of(text)
        if arrow := re.search(r"-->|→|=>|:-|<--?", code):
            proper = ":" if arrow[0][0] in ":<" else "->"
            raise Fault(f"write '{proper}' instead of '{arrow[0]}'", arrow.span())
        if stop := re.search(r"\.(?=[^\S\r\n]*(?:[\r\n]|\Z))", code):
            raise Fault("a statement ends with ';', not with a full stop", stop.span())
        if "->" in code:
            return builder.production(_PARSER.parse(text, "production"), (0, len(code.rstrip()))), notes
        return builder.definition(_PARSER.parse(text, "definition"), (0, len(code.rstrip()))), notes
    return None, notes


def parse_query(text: str) -> Query:
    """Raises Fault."""
    notes, builder = Notes(), _Builder()
    with notes.guard():
        goals = _PARSER.parse(text.rstrip().removesuffix(";"), "query").children[0]
        return Query(builder.body(goals.children, 0), tuple(builder.names))
    raise Fault(*notes[0][:2])


Node = Tree[Token]


def _at(node: Node | Token) -> At:
    tokens = [node] if isinstance(node, Token) else list(node.scan_values(lambda it: it is not None))
    return tokens[0].start_pos or 0, tokens[-1].end_pos or 0


def _trees(node: Node) -> list[Node]:
    return [child for child in node.children if isinstance(child, Tree)]


def _names(node: Node) -> list[str]:
    return [composed(child.value) for child in node.children if isinstance(child, Token)]


def _arguments(node: Node) -> list[Node]:
    return [argument for part in _trees(node) if part.data == "arguments" for argument in _trees(part)]


class _Builder:
    def __init__(self) -> None:
        self.names: list[str] = []
        self._repeated: set[str] = set()

    def production(self, tree: Node, at: At) -> Production:
        left, right, *body = _trees(tree)
        symbols = [self._symbol(node) for node in (left, *_trees(right))]
        if symbols[0].variable is None:
            raise Fault("the left side of a rule is a symbol, which starts with a capital", symbols[0].at)
        goals = self.body(body[0].children if body else [], len(self.names))
        return Production(symbols[0], tuple(symbols[1:]), goals, tuple(self.names), at)

    def definition(self, tree: Node, at: At) -> Definition:
        name, parameters = _names(tree)[0], _arguments(tree)
        if is_variable(name):
            raise Fault(
                f"expected '->' after '{name}'; a predicate's name starts in lower case", (0, len(name))
            )
        if name in ("freeze", "not"):
            raise Fault(f"'{name}' is built in, and cannot be defined", (0, len(name)))
        others = []  # A parameter that is not a new variable is an equation.
        for rank, node in enumerate(parameters):
            names = _names(node)
            is_new = (
                node.data == "term"
                and len(names) == 1
                and is_variable(names[0])
                and names[0] not in self.names
            )
            self.names.append(names[0] if is_new else "_")
            others += [] if is_new else [(rank, node)]
        heads = tuple(Equal(Path(rank), self._term(node), _at(node)) for rank, node in others)
        written = [goal for part in _trees(tree) if part.data == "goals" for goal in part.children]
        goals = heads + self.body(written, len(self.names))
        return Definition(name, len(parameters), goals, tuple(self.names), at)

    def body(self, nodes: list[Node | Token], known: int) -> tuple[Goal, ...]:
        """The first `known` variables have a life outside the body."""
        goals = tuple(self._goal(node) for node in nodes if isinstance(node, Tree))
        uses = Counter(variables_in(goals))
        for goal in goals_in(goals):
            if isinstance(goal, Not):
                inside = Counter(variables_in(goal.goals))
                goal.shared = tuple(it for it in inside if it < known or inside[it] < uses[it])
        return goals

    def _symbol(self, node: Node) -> Symbol:
        name, *alias = _names(node)
        if node.data == "word":
            if len(unquoted(name).split()) != 1:
                raise Fault("a word is not empty and holds no space; quote each word on its own", _at(node))
            return Symbol(unquoted(name), None, _at(node))
        if alias and not (is_variable(name) and is_variable(alias[0])):
            raise Fault("only a symbol takes a name of its own, and both start with a capital", _at(node))
        if not is_variable(name):
            return Symbol(name, None, _at(node))
        self._repeated |= {*(alias or [name])} & {*self.names}
        self.names += alias or [name]
        return Symbol(name, len(self.names) - 1, _at(node.children[0]))

    def _goal(self, node: Node) -> Goal:
        if node.data in ("equal", "differ"):
            left, right = map(self._term, _trees(node))
            return (Equal if node.data == "equal" else Differ)(left, right, _at(node))
        (name, *labels), arguments = _names(node), _arguments(node)
        if labels or is_variable(name) or name[0] in "'\"":
            raise Fault("expected a goal: an equation, or a predicate in lower case", _at(node))
        if name == "not" and arguments:
            return Not(tuple(map(self._goal, arguments)), _at(node))
        if name == "freeze" and arguments[1:]:
            return Freeze(self._term(arguments[0]), tuple(map(self._goal, arguments[1:])), _at(node))
        if name in ("not", "freeze"):
            raise Fault("write not(goal), or freeze(Variable, goal)", _at(node))
        return Call(name, tuple(map(self._term, arguments)), _at(node))

    def _term(self, node: Node) -> Term:
        if node.data != "term":
            raise Fault(
                "an argument is a variable, a path or a constant; build others by equations", _at(node)
            )
        name, *labels = _names(node)
        if not is_variable(name):
            if labels:
                raise Fault(f"a path starts from a variable, and '{name}' has no capital", _at(node))
            return Atom(unquoted(name) if name[0] in "'\"" else name)
        if name in self._repeated:
            advice = f"give each a name of its own, as in {name}:First, and use that name here"
            raise Fault(f"this rule has several '{name}'; {advice}", _at(node.children[0]))
        if name == "_" or name not in self.names:
            self.names.append(name)
            return Path(len(self.names) - 1, tuple(labels))
        return Path(self.names.index(name), tuple(labels))
