"""Checks that definitions and their blocks open and close as they should."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from sygide.core.names import Names, listed, suggestion
from sygide.core.notes import Fault
from sygide.core.source import Source
from sygide.core.variables import Kind
from sygide.sygmart.statements import Compilation, Statement, Word
from sygide.sygmart.variables.syntax import PARSER, Declaration, Declared, Heading

_KINDS = {kind.value: kind for kind in Kind}
_HEADINGS = ("DEFINIT", "DECLARE", "DCL", "FIN")
_COLON = re.compile(r"(\s|/\*.*?\*/)*+:", re.DOTALL)


@dataclass(eq=False)
class Block:
    """A global variable, or the use of one by `REFER`."""

    statement: Statement
    name: Word
    referred: Word | None = None
    variables: list[tuple[Statement, Kind, Declared]] = field(default_factory=list)


@dataclass(eq=False)
class Outline:
    """A definition as written."""

    statement: Statement
    name: Word
    blocks: list[Block] = field(default_factory=list)
    whole: bool = True  # False if a statement of it could not be read


def read_outlines(sources: Iterable[Source], compilation: Compilation) -> Names[Outline]:
    outlines: Names[Outline] = Names()
    for source in sources:
        _Reader(outlines, compilation).read(source)
    return outlines


def _heading_meant(word: str) -> str | None:
    """The keyword that this is, or is a misspelling of."""
    near = [keyword for keyword in _HEADINGS if len(word) > 2 and suggestion(word, [keyword])]
    return word.upper() if word.upper() in _HEADINGS else next(iter(near), None)


def _start(statement: Statement) -> str:
    first = statement.name
    if first and first.at[0] == 0 and not _COLON.match(statement.text, first.at[1]):
        if first.text.upper() in _KINDS:
            raise Fault(f"a ':' is missing after {first.text}", first.at)
        if not _heading_meant(first.text):
            raise Fault("expected DEFINIT, DECLARE, FIN, or a type as in 'CHAINE: word.'", first.at)
    return "statement"


class _Reader:
    def __init__(self, outlines: Names[Outline], compilation: Compilation) -> None:
        self.outlines, self.compilation = outlines, compilation
        self.outline: Outline | None = None
        self.block: Block | None = None
        self.lost = False  # after one fault in the nesting, the next ones are most likely its echoes

    def read(self, source: Source) -> None:
        for statement, tree in self.compilation.parse(source, PARSER, _start):
            if isinstance(tree, Heading):
                self._heading(statement, *tree.words)
            elif isinstance(tree, Declaration):
                self._declaration(statement, tree)
            else:
                self._spoil()
                self.lost = True
        self._abandon(self.block, self.outline)

    def _spoil(self) -> None:
        if self.outline:
            self.outline.whole = False

    def _error(self, statement: Statement, message: str, word: Word) -> None:
        self.compilation.error(statement, message, word.at)
        self._spoil()

    def _misplaced(self, statement: Statement, message: str, word: Word) -> None:
        if not self.lost:
            self.compilation.error(statement, message, word.at)
        self._spoil()
        self.lost = True

    def _heading(self, statement: Statement, keyword: Word, *words: Word) -> None:
        kind = _heading_meant(keyword.text)
        if kind != keyword.text.upper():
            self._error(statement, f"unknown keyword '{keyword.text}'; did you mean '{kind}'?", keyword)
        name, referred, rest = words[0] if words else None, None, words[1:]
        if kind in ("DECLARE", "DCL") and rest and rest[0].text.upper() == "REFER":
            if len(rest) == 1:
                self._misplaced(statement, "REFER needs the name of a definition", rest[0])
                return
            referred, rest = rest[1], ()
        if kind == "FIN":
            self._close(statement, keyword, name)
        elif name is None:
            self._misplaced(statement, f"{kind} needs a name", keyword)
        elif kind == "DEFINIT":
            self._open_definition(statement, name)
        else:
            self._open_block(statement, name, referred)
        if rest and _heading_meant(rest[0].text):
            self._error(statement, f"a full stop is missing after {keyword.text} {words[0].text}", words[0])
            self._heading(statement, *rest)
        elif rest:
            self._error(
                statement, f"expected a full stop before '{rest[0].text}'; a name is one word", rest[0]
            )
            self.lost = True

    def _open_definition(self, statement: Statement, name: Word) -> None:
        self._abandon(self.block, self.outline)
        self.outline, self.block, self.lost = Outline(statement, name), None, False
        if self.outlines.declares(name.text):
            self._error(statement, f"the definition '{name.text}' already exists", name)
        else:
            self.outlines.add(name.text, self.outline)

    def _open_block(self, statement: Statement, name: Word, referred: Word | None) -> None:
        self._abandon(self.block)
        block = Block(statement, name, referred)
        self.block = None if referred else block
        if self.outline is None:
            self._misplaced(
                statement, "DECLARE must stand inside a definition: start with 'DEFINIT name.'", name
            )
        elif any(other.name.text == name.text for other in self.outline.blocks):
            self._error(statement, f"'{name.text}' is already part of this definition", name)
        else:
            self.outline.blocks.append(block)

    def _close(self, statement: Statement, keyword: Word, name: Word | None) -> None:
        def closes(opened: Block | Outline | None) -> bool:
            return opened is not None and (not name or name.text.casefold() == opened.name.text.casefold())

        if closes(self.block):
            self.block = None
        elif closes(self.outline):
            self._abandon(self.block)
            self.block = self.outline = None
        elif self.block or not (self.outline and any(closes(block) for block in self.outline.blocks[-1:])):
            innermost = self.block or self.outline
            message = f"expected 'FIN {innermost.name.text}.'" if innermost else "this FIN closes nothing"
            self._misplaced(statement, message, name or keyword)
            self.block, self.outline = None, self.outline if self.block else None

    def _declaration(self, statement: Statement, declaration: Declaration) -> None:
        keyword = declaration.keyword
        kind = _KINDS.get(keyword.text.upper())
        if keyword.text.upper() in _HEADINGS:
            self._error(statement, f"{keyword.text} is followed by its name, with no ':'", keyword)
            self._heading(statement, keyword, declaration.variables[0].name)
        elif kind is None:
            hint = suggestion(keyword.text, _KINDS) or f"; the types are {listed(_KINDS, most=10)}"
            self._error(statement, f"unknown type '{keyword.text}'{hint}", keyword)
        elif self.block is None:
            self._misplaced(
                statement, "variables must stand between 'DECLARE name.' and 'FIN name.'", keyword
            )
        else:
            self.block.variables += [(statement, kind, declared) for declared in declaration.variables]

    def _abandon(self, *unclosed: Block | Outline | None) -> None:
        for opened in filter(None, () if self.lost else unclosed):
            name = opened.name
            self.compilation.error(opened.statement, f"'FIN {name.text}.' is missing after this", name.at)
