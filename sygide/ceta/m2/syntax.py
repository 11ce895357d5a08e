"""What a statement says. Places are offsets in it."""

from typing import NamedTuple

from sygide.core.notes import At


class Word(NamedTuple):
    text: str
    at: At


class Setting(NamedTuple):
    """`case(1.2, dative)`: a union of intersections."""

    variable: Word
    products: tuple[tuple[Word, ...], ...]


class Constituent(NamedTuple):
    category: Word
    settings: tuple[Setting, ...]


class Saturation(NamedTuple):
    rule: Word
    side: Word | None


class Transmission(NamedTuple):
    """`SAT(1)`"""

    keyword: Word
    constituent: Word


class Vehicle(NamedTuple):
    sign: Word
    name: Word
    side: Word | None
    settings: tuple[Setting, ...]


class Declaration(NamedTuple):
    """Only a VARIABLE has values; the others list their names."""

    keyword: str
    names: tuple[Word, ...]
    values: tuple[Word, ...] = ()


class Production(NamedTuple):
    name: Word
    left: tuple[Constituent, ...]
    viv: tuple[Word, ...]
    result: Constituent
    saturations: tuple[Saturation | Transmission, ...]
    vehicles: tuple[Vehicle, ...]
    marks: tuple[Word, ...]


class Description(NamedTuple):
    """What follows the forms of a lexicon entry. Places count from its `=`."""

    terminal: Constituent
    saturations: tuple[Saturation | Transmission, ...]


Statement = Declaration | Production | Description
