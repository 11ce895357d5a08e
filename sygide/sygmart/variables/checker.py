"""Checks that definitions and their blocks open and close as they should."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from sygide.core.names import Names, listed, suggestion
from sygide.core.notes import Fault
from sygide.core.source import Source
from sygide.core.variables import Kind
from sygide.sygmart.statements import Compilation, Statement, Word
from sygide.sygmart.variables.syntax import PARSER, Declaration, Declared, Heading

_KINDS = {kind.value: kind for kind in Kind}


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


class _Reader:
    def __init__(self, outlines: Names[Outline], compilation: Compilation) -> None:
        self.outlines, self.compilation = outlines, compilation
        self.outline: Outline | None = None
        self.block: Block | None = None

    def read(self, source: Source) -> None:
        for statement, tree in self.compilation.parse(source, PARSER, lambda _: "statement"):
            try:
                if isinstance(tree, Heading):
                    self._heading(statement, *tree.words)
                elif isinstance(tree, Declaration):
                    self._declaration(statement, tree)
            except Fault as fault:
                self.compilation.report(statement, [fault.note])
                tree = None
            if tree is None and self.outline:
                self.outline.whole = False
        self._abandon(self.block, self.outline)

    def _heading(self, statement: Statement, keyword: Word, *words: Word) -> None:
        kind = keyword.text.upper()
        if kind not in ("DEFINIT", "DECLARE", "DCL", "FIN"):
            hint = suggestion(kind, ["DEFINIT", "DECLARE", "FIN"])
            if kind in _KINDS:
                raise Fault(f"a ':' is missing after {kind}", keyword.at)
            raise Fault(f"expected DEFINIT, DECLARE, FIN or a type such as CHAINE:{hint}", keyword.at)
        refers = kind in ("DECLARE", "DCL") and len(words) == 3 and words[1].text.upper() == "REFER"
        if len(words) > 1 and not refers:
            raise Fault(f"a full stop is missing after {kind} {words[0].text}", words[1].at)
        if kind == "FIN":
            self._close(keyword, words[0] if words else None)
        elif not words:
            raise Fault(f"{kind} needs a name", keyword.at)
        elif kind == "DEFINIT":
            self._open_definition(statement, words[0])
        else:
            self._open_block(statement, words[0], words[2] if refers else None)

    def _open_definition(self, statement: Statement, name: Word) -> None:
        self._abandon(self.block, self.outline)
        self.outline, self.block = Outline(statement, name), None
        if self.outlines.declares(name.text):
            raise Fault(f"the definition '{name.text}' already exists", name.at)
        self.outlines.add(name.text, self.outline)

    def _open_block(self, statement: Statement, name: Word, referred: Word | None) -> None:
        self._abandon(self.block)
        block = Block(statement, name, referred)
        self.block = None if referred else block
        if self.outline is None:
            raise Fault("DECLARE must stand inside a definition: start with 'DEFINIT name.'", name.at)
        if any(other.name.text == name.text for other in self.outline.blocks):
            raise Fault(f"'{name.text}' is already part of this definition", name.at)
        self.outline.blocks.append(block)

    def _close(self, keyword: Word, name: Word | None) -> None:
        def closes(opened: Block | Outline | None) -> bool:
            return opened is not None and (not name or name.text.casefold() == opened.name.text.casefold())

        if closes(self.block):
            self.block = None
        elif closes(self.outline):
            self._abandon(self.block)
            self.block = self.outline = None
        elif self.block or not (self.outline and any(closes(block) for block in self.outline.blocks[-1:])):
            innermost = self.block or self.outline
            self.block, self.outline = None, self.outline if self.block else None
            message = f"expected 'FIN {innermost.name.text}.'" if innermost else "this FIN closes nothing"
            raise Fault(message, (name or keyword).at)

    def _declaration(self, statement: Statement, declaration: Declaration) -> None:
        keyword = declaration.keyword
        kind = _KINDS.get(keyword.text.upper())
        if kind is None:
            hint = suggestion(keyword.text, _KINDS) or f"; the types are {listed(_KINDS, most=10)}"
            raise Fault(f"unknown type '{keyword.text}'{hint}", keyword.at)
        if self.block is None:
            raise Fault("variables must stand between 'DECLARE name.' and 'FIN name.'", keyword.at)
        self.block.variables += [(statement, kind, declared) for declared in declaration.variables]

    def _abandon(self, *unclosed: Block | Outline | None) -> None:
        for opened in filter(None, unclosed):
            name = opened.name
            self.compilation.error(opened.statement, f"'FIN {name.text}.' is missing after this", name.at)
