"""Turns checked outlines into definitions, giving each variable its slot and each value its bit."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from sygide.core.names import Names
from sygide.core.notes import Fault, Notes
from sygide.core.source import Source
from sygide.core.variables import ENUMERATED, Definition, Kind, Variable
from sygide.sygmart.statements import Compilation, Word
from sygide.sygmart.variables.checker import Block, Outline, read_outlines
from sygide.sygmart.variables.syntax import Declared

# A definition with errors is None: its name is known, so that its users get no false errors.
Definitions = Names[Definition | None]

_MAX_DEPTH = 50


def compile_definitions(sources: Iterable[Source], compilation: Compilation) -> Definitions:
    outlines = read_outlines(sources, compilation)
    compiler = _Compiler(outlines, compilation)
    return Names((outline.name.text, compiler.definition(outline)) for outline in outlines.values())


class _Compiler:
    def __init__(self, outlines: Names[Outline], compilation: Compilation) -> None:
        self.outlines, self.compilation = outlines, compilation
        self.variables: dict[Block, list[Variable] | None] = {}
        self.owners: dict[str, Outline] = {}

    def definition(self, outline: Outline) -> Definition | None:
        blocks = [self._block(outline, block) for block in outline.blocks]
        if not outline.whole or None in blocks:
            return None
        variables = [variable for block in blocks for variable in block or ()]
        return Definition(outline.name.text, tuple(_in_slot(v, slot) for slot, v in enumerate(variables)))

    def _block(self, outline: Outline, block: Block) -> list[Variable] | None:
        notes = Notes()
        with notes.guard():
            if block.referred:
                block_itself = self._original(block.name, block.referred)
            elif (owner := self.owners.setdefault(block.name.text, outline)) is not outline:
                reuse = f"DECLARE {block.name.text} REFER {owner.name.text}."
                raise Fault(
                    f"'{block.name.text}' already exists; to share it, write '{reuse}'", block.name.at
                )
            else:
                block_itself = block
            if block_itself not in self.variables:
                self.variables[block_itself] = self._variables(block_itself)
            return self.variables[block_itself]
        self.compilation.report(block.statement, notes)
        return None

    def _original(self, name: Word, definition: Word) -> Block:
        """Follow `REFER` to the block that declares the variables."""
        outline = self.outlines.get(definition.text)
        if outline is None:
            raise Fault(self.outlines.unknown("definition", definition.text), definition.at)
        blocks = Names((block.name.text, block) for block in outline.blocks)
        found = blocks.get(name.text)
        if found is None:
            raise Fault(blocks.unknown("global variable", name.text), name.at)
        for block in (block for other in self.outlines.values() for block in other.blocks):
            if block.name.text == found.name.text and not block.referred:
                return block
        raise Fault(f"no definition declares the variables of '{name.text}'", name.at)

    def _variables(self, block: Block) -> list[Variable] | None:
        variables: list[Variable] = []
        taken: set[str] = set()
        for statement, kind, declared in block.variables:
            notes = Notes()
            with notes.guard():
                for name in _variable_names(declared):
                    if name.text in taken:
                        raise Fault(f"'{name.text}' is declared twice in {block.name.text}", name.at)
                    taken.add(name.text)
                variables.append(self._variable(declared, kind, block.name.text, 0, ()))
            self.compilation.report(statement, notes)
        return variables if len(variables) == len(block.variables) else None

    def _variable(
        self, declared: Declared, kind: Kind, block: str, offset: int, above: tuple[Declared, ...]
    ) -> Variable:
        name = declared.name
        if name.text.isdecimal():
            raise Fault("a number cannot name a variable", name.at)
        if len(above) > _MAX_DEPTH:
            raise Fault(f"this is too deeply nested: {_MAX_DEPTH} levels at most", name.at)
        if declared.lender and kind in (*ENUMERATED, Kind.POTENTIAL):
            if declared in above:
                raise Fault(f"'{name.text}' takes its values from itself", name.at)
            lent = self._lender(declared.lender, kind)
            borrower = self._variable(replace(lent, name=name), kind, block, offset, (*above, declared))
            if kind is Kind.POTENTIAL and not lent.lender:
                owner = self._original(declared.lender[1], declared.lender[0])
                return replace(borrower, family=f"{owner.name.text}->{lent.name.text}")
            return borrower
        if kind not in ENUMERATED:
            cardinal = len(declared.members) == 1 and declared.members[0].name.text.isdecimal()
            if kind is Kind.POTENTIAL and (cardinal or not declared.members):
                return Variable(name.text, kind, 0, block, declared.seeds, family=f"{block}->{name.text}")
            if declared != Declared(name):
                raise Fault(f"only EXC and NEX variables have a list of values, not {kind.value}", name.at)
            return Variable(name.text, kind, 0, block)
        if declared.seeds:
            raise Fault(f"the values of '{name.text}' are names, written without quotes", name.at)
        if not declared.members:
            raise Fault(f"list the values of '{name.text}', as in {name.text}(a,b,c)", name.at)
        values: list[str] = []
        parts: list[Variable] = []
        own: set[str] = set()
        for member in declared.members:
            if member != Declared(member.name):
                parts.append(self._variable(member, kind, block, offset + len(values), (*above, declared)))
                values += parts[-1].values
            elif member.name.text == "0":
                raise Fault("0 is the null value, and cannot name a value", member.name.at)
            elif member.name.text in own:
                raise Fault(f"'{member.name.text}' is listed twice in {name.text}", member.name.at)
            else:
                own.add(member.name.text)
                values.append(member.name.text)
        return Variable(name.text, kind, 0, block, tuple(values), tuple(parts), offset)

    def _lender(self, path: tuple[Word, ...], kind: Kind) -> Declared:
        if len(path) < 3:
            raise Fault("name the variable in full: %definition->block->variable", path[0].at)
        block = self._original(path[1], path[0])
        choices = [(its_kind, declared) for _, its_kind, declared in block.variables]
        for word in path[2:]:
            names = Names((choice[1].name.text, choice) for choice in choices)
            found = names.get(word.text)
            if found is None:
                raise Fault(names.unknown("variable", word.text), word.at)
            its_kind, declared = found
            choices = [(its_kind, member) for member in declared.members]
        if its_kind is not kind:
            raise Fault(f"'{path[-1].text}' is {its_kind.value}, not {kind.value}", path[-1].at)
        return _placed(declared, path[-1])


def _placed(declared: Declared, where: Word) -> Declared:
    """A borrowed declaration, whose faults are to be shown where it is borrowed."""
    return replace(
        declared,
        name=Word(declared.name.text, where.at),
        members=tuple(_placed(member, where) for member in declared.members),
        lender=tuple(Word(word.text, where.at) for word in declared.lender),
    )


def _variable_names(declared: Declared) -> Iterator[Word]:
    yield declared.name
    for member in declared.members:
        if member != Declared(member.name):
            yield from _variable_names(member)


def _in_slot(variable: Variable, slot: int) -> Variable:
    return replace(variable, slot=slot, parts=tuple(_in_slot(part, slot) for part in variable.parts))
