"""From a sentence's lines to a structure."""

import re

from sygide.core.names import NAME_PATTERN
from sygide.core.source import Source
from sygide.core.structure import Label, Point, Structure
from sygide.core.variables import Definition, Kind, Variable
from sygide.formats.base import Unit, Warn
from sygide.formats.conllu.binding import binding_of, feature_variable_name, features_of
from sygide.formats.conllu.sentence import BLANK, COLUMNS, FORM, LEMMA, Sentence, cell_extent, parse

_FEATS_CELL = re.compile(r"[\r\n][0-9]+(?:\t[^\t\r\n]*){4}\t([^\t\r\n]*)")


def infer_definition(source: Source) -> Definition:
    """A string for each column but the two numbers, and for each feature that occurs."""
    cells = set(_FEATS_CELL.findall("\n" + source.text))
    features = {feature_variable_name(name) for cell in cells for name in features_of(cell)}
    names = [*COLUMNS, *sorted(name for name in features - {*COLUMNS} if re.fullmatch(NAME_PATTERN, name))]
    kinds = {"id": Kind.LONG, "head": Kind.LONG}
    variables = (Variable(name, kinds.get(name, Kind.STRING), slot) for slot, name in enumerate(names))
    return Definition("conllu", tuple(variables))


def read(unit: Unit, definition: Definition, warn: Warn) -> Structure:
    sentence = parse(unit.source, unit.start, unit.end, definition)
    labels = _labels(sentence, unit, warn)
    structure = Structure(definition, sentence)

    dependents: list[list[int]] = [[] for _ in labels]
    for word in sentence.words:
        dependents[word.head].append(word.number)
    waiting = [(0, Point(labels[0], structure.add_dimension()))]
    while waiting:
        number, point = waiting.pop()
        waiting += [(dependent, Point(labels[dependent], point)) for dependent in dependents[number]]

    root = Point(labels[0], structure.add_dimension())
    for label in labels[1:]:
        Point(label, root)
    return structure


def _labels(sentence: Sentence, unit: Unit, warn: Warn) -> list[Label]:
    """The root's label, then each word's."""
    binding, null = binding_of(sentence.definition), sentence.definition.null
    labels = [Label(null, sentence), *(Label(null, word) for word in sentence.words)]
    reference = binding.head if binding.head_is_reference else None
    complained = set()
    for word in sentence.words:
        values, cells = list(null), word.cells
        for column in binding.filled:
            # An underscore stands for nothing, except as a word of its own.
            if cells[column] == BLANK and not (column in (FORM, LEMMA) and cells[FORM] == BLANK):
                continue
            found, complaints = binding.readings[column, cells[column]]
            for variable, value in found:
                held = values[variable.slot]  # the parts of a set share one slot
                values[variable.slot] = held | value if held and variable.kind is Kind.SET else value
            for complaint in complaints:
                if complaint not in complained:
                    complained.add(complaint)
                    unit.warn_once(warn, complaint, *cell_extent(unit.source, word.offset, column))
        if reference and word.head:
            values[reference.slot] = labels[word.head]
        word.label = labels[word.number]
        word.label.values = word.values = tuple(values)
    return labels
