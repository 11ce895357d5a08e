"""The parameter file of `sygmart`: a series of blocks (manual §6.2)."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sygide.core.diagnostics import SygideError
from sygide.core.names import composed, listed, suggestion
from sygide.core.source import Source
from sygide.core.structure import MAX_DIMENSIONS
from sygide.core.typography import with_quote_advice
from sygide.workspace.manifest import Manifest, StagePlan
from sygide.workspace.tables import Setting

STORE = "MODINT"
DEFAULT = f"{STORE}/PARAMSYGM"

_FIELD = re.compile(r"/\*.*?(?:\*/|(?P<unclosed>\Z))|'(?P<quoted>(?:[^'\r\n]|'')*)'|[^\s\x1a']+|'", re.DOTALL)
_FORMATS_FILE = "FORMATS.sygeft"
_CHANNELS = {
    "NOM FORMATS ENTREE": ("formats_in", _FORMATS_FILE),
    "NOM FORMATS SORTIE": ("formats_out", _FORMATS_FILE),
    "NOM MESSAGES ENTREE": ("messages_in", "MESSAGE.sygent"),
    "NOM MESSAGES SORTIE": ("messages_out", "MESSAGE.sygsrt"),
}
_RESULT, _RESULT_FILE = "NOM FICHIER RESULTAT", "%*.syg"


class Stretch(NamedTuple):
    """A part of a run, from one grammar to another. An end that is not named is the run's own."""

    first: Setting | None = None
    last: Setting | None = None


class Trace(NamedTuple):
    shown: Stretch | None = None
    detailed: Stretch | None = None


@dataclass(frozen=True)
class Block:
    """A stage, with what is to be shown of it."""

    plan: StagePlan
    definition: Setting | None = None
    trace: Trace = field(default_factory=Trace)
    shows_result: bool = False
    details_result: bool = False
    global_variable: Setting | None = None
    variable: Setting | None = None
    opale_trace: Trace = field(default_factory=Trace)
    channels: Mapping[str, str] = field(default_factory=dict)  # as the blocks before it name them


@dataclass(frozen=True)
class Parameters:
    """File names are relative to the working folder, and may hold `%`, `*` and `#`."""

    blocks: tuple[Block, ...]
    channels: Mapping[str, str]  # the first name that each is given
    result: str

    @property
    def manifest(self) -> Manifest:
        variable = next((block.variable for block in reversed(self.blocks) if block.variable), None)
        plans = tuple(block.plan for block in self.blocks)
        return Manifest(variable=variable, channels=self.channels, stages=plans)


def read_parameters(source: Source) -> Parameters:
    try:
        return _parameters(source)
    except SygideError as error:
        raise SygideError(with_quote_advice(error.diagnostic).message, error.diagnostic.span) from None


def _parameters(source: Source) -> Parameters:
    fields, blocks = _Fields(source), list[Block]()
    first: dict[str, str] = {}
    current: dict[str, str] = {}
    result, has_text = _RESULT_FILE, False
    for heading in fields.headings():
        if heading.text == _RESULT:
            result = fields.text("the result's file name") or _RESULT_FILE
        elif heading.text in _CHANNELS:
            channel, default = _CHANNELS[heading.text]
            name = fields.text("a file name") or default
            current[channel] = _in_store(name) if channel.startswith("formats") else name
            first.setdefault(channel, current[channel])
        else:
            block = _BLOCKS[heading.text](fields, StagePlan("", heading.span))
            plan = block.plan
            if not blocks and plan.kind not in ("opale", "read_structure"):
                raise SygideError("the first block must be 'OPALE' or 'LECTURE STRUCTURE'", heading.span)
            if plan.kind in ("opale", "agate"):
                plan, has_text = (
                    replace(plan, reads_output=has_text and plan.kind == "opale"),
                    plan.kind == "agate",
                )
            blocks.append(replace(block, plan=plan, channels=dict(current)))
    if not blocks:
        raise SygideError("expected an 'OPALE' or 'LECTURE STRUCTURE' block", source.span(len(source.text)))
    return Parameters(tuple(blocks), first, result)


def _in_store(name: str) -> str:
    name = name.replace("%", "") or _FORMATS_FILE
    return name if name.startswith("/") else f"{STORE}/{name}"


class _Fields:
    def __init__(self, source: Source) -> None:
        self._source, self._block, self._end = source, "", 0
        pieces = list(_FIELD.finditer(source.text))[::-1]
        if pieces and pieces[0]["unclosed"] is not None:
            raise SygideError("this comment is never closed with */", source.span(pieces[0].start()))
        self._waiting = [it for it in pieces if not it[0].startswith("/*")]

    def headings(self) -> Iterator[Setting]:
        known = [*_BLOCKS, *_CHANNELS, _RESULT]
        while self._waiting:
            ended, self._block = self._block, ""
            found = self._next("a block's name")
            name = " ".join(composed(found.text).upper().replace("É", "E").split())
            if name not in known:
                hint = suggestion(name, known) or f"; the blocks are {listed(known, most=len(known))}"
                after = f", as the {ended} block is complete" * bool(ended)
                raise SygideError(f"expected a block's name{after}, not '{found.text}'{hint}", found.span)
            self._block = name
            yield Setting(name, found.span)

    def _next(self, what: str) -> Setting:
        expected = f"expected {what}" + f" in this {self._block} block" * bool(self._block)
        if not self._waiting:
            raise SygideError(f"{expected}, but the file ends", self._source.span(self._end))
        found = self._waiting.pop()
        span, self._end = self._source.span(*found.span()), found.end()
        if found["quoted"] is None and not found[0].isdecimal():
            problem = "this quote is never closed" if found[0] == "'" else "write it between straight quotes"
            raise SygideError(f"{expected}; {problem}", span)
        text = found[0] if found["quoted"] is None else found["quoted"].replace("''", "'").strip()
        return Setting(text, span)

    def _refuse(self, what: str, found: Setting) -> SygideError:
        return SygideError(f"expected {what} in this {self._block} block, not '{found.text}'", found.span)

    def text(self, what: str) -> str:
        return self._next(what).text

    def optional(self, what: str) -> Setting | None:
        found = self._next(f"{what}, or ''")
        if found.text in _BLOCKS:
            raise self._refuse(f"{what}, or ''", found)
        return found if found.text else None

    def name(self, what: str) -> Setting:
        found = self._next(what)
        if not found.text:
            raise self._refuse(what, found)
        return found

    def choice(self, what: str, choices: tuple[str, ...]) -> str:
        what += f" ({listed((f'{choice!r}' for choice in choices), 'or')})"
        found = self._next(what)
        if found.text.upper() not in choices:
            raise self._refuse(what, found)
        return found.text.upper()

    def switch(self, what: str) -> bool:
        return self.choice(what, ("0", "1")) == "1"

    def dimension(self, what: str) -> int:
        what += f" (1 to {MAX_DIMENSIONS})"
        found = self._next(what)
        if found.text not in map(str, range(1, MAX_DIMENSIONS + 1)):
            raise self._refuse(what, found)
        return int(found.text)

    def file(self) -> Setting:
        found = self._next("a file name")
        return Setting(_in_store(found.text), found.span)

    def trace(self, whose: str) -> Trace:
        switches = self.switch(f"whether to trace {whose}"), self.switch("whether that trace is detailed")
        return Trace(*(Stretch() if it else None for it in switches))

    def stretch(self, switch: str, what: str) -> Stretch | None:
        wanted = self.switch(switch)
        ends = (self.optional(f"the grammar at which {what} {verb}") for verb in ("starts", "ends"))
        stretch = Stretch(*ends)
        return stretch if wanted else None

    def result(self) -> tuple[bool, bool]:
        return self.switch("whether to show the result"), self.switch("whether the result is detailed")


def _opale(fields: _Fields, plan: StagePlan) -> Block:
    plan = replace(
        plan,
        kind="opale",
        grammar=fields.name("the grammar's name"),
        strings=fields.name("the string dictionary's name"),
        labels=fields.optional("the label dictionary's name"),
    )
    return Block(plan, fields.optional("the definition's name"), fields.trace("the run"), *fields.result())


def _telesi(fields: _Fields, plan: StagePlan) -> Block:
    grammar, labels = fields.name("the grammar's name"), fields.optional("the label dictionary's name")
    definition, entry = fields.optional("the definition's name"), fields.optional("the entry grammar's name")
    variables = fields.optional("the global variable to show"), fields.optional("the variable to show")
    dimensions = fields.dimension("the number of dimensions")
    trace = Trace(
        fields.stretch("whether to trace the run", "the trace"),
        fields.stretch("whether that trace is detailed", "the detail"),
    )
    result = fields.result()
    plan = replace(
        plan,
        kind="telesi",
        grammar=grammar,
        labels=labels,
        entry=entry,
        dimensions=dimensions,
        opale=fields.optional("the OPALE grammar that rules call"),
        strings=fields.optional("that grammar's string dictionary"),
        opale_labels=fields.optional("that grammar's label dictionary"),
    )
    return Block(plan, definition, trace, *result, *variables, fields.trace("the calls to OPALE"))


def _agate(fields: _Fields, plan: StagePlan) -> Block:
    grammar, labels = fields.name("the grammar's name"), fields.optional("the dictionary's name")
    definition = fields.optional("the definition's name")
    plan = replace(
        plan,
        kind="agate",
        grammar=grammar,
        labels=labels,
        dimension=fields.dimension("the dimension's number"),
        all_points=fields.switch("whether to visit every point, or only the leaves"),
    )
    return Block(plan, definition, fields.trace("the run"))


def _read_structure(fields: _Fields, plan: StagePlan) -> Block:
    return Block(replace(plan, kind="read_structure", file=fields.file()))


def _write_structure(fields: _Fields, plan: StagePlan) -> Block:
    return Block(replace(plan, kind="write_structure", file=fields.file(), format="stx"))


def _read_labels(fields: _Fields, plan: StagePlan) -> Block:
    replaces = fields.choice("the way to read", ("FUSION", "REMPLACEMENT")) == "REMPLACEMENT"
    return Block(replace(plan, kind="read_labels", file=fields.file(), replaces=replaces))


def _write_labels(fields: _Fields, plan: StagePlan) -> Block:
    fields.choice("the mode", ("", "DUMP"))
    return Block(replace(plan, kind="write_labels", file=fields.file()))


_BLOCKS: dict[str, Callable[[_Fields, StagePlan], Block]] = {
    "OPALE": _opale,
    "TELESI": _telesi,
    "TELESIS": _telesi,
    "AGATE": _agate,
    "LECTURE STRUCTURE": _read_structure,
    "ECRITURE STRUCTURE": _write_structure,
    "ECSTRUCT": _write_structure,
    "LECTURE ETIQUETTES NOMMEES": _read_labels,
    "ECRITURE ETIQUETTES NOMMEES": _write_labels,
}
