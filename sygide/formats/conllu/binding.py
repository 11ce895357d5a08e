"""Which declared variable holds which column or feature, and how values are spelt on each side."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from sygide.core.names import Names
from sygide.core.variables import ENUMERATED, Definition, Kind, Values, Variable
from sygide.formats.conllu.sentence import BLANK, COLUMNS, DEPREL, FEATS, FORM, HEAD, ID, LEMMA, MISC, UPOS
from sygide.formats.memo import Memo

_UNIVERSAL_FEATURES = """Abbr Animacy Aspect Case Clusivity Definite Degree Deixis DeixisRef Evident ExtPos
    Foreign Gender Mood NounClass Number NumForm NumType Person Polarity Polite Poss PronType Reflex Style
    Tense Typo VerbForm Voice"""
_UNIVERSAL = {name.lower(): name for name in _UNIVERSAL_FEATURES.split()}
_SPELT_LIKE_A_FEATURE = re.compile(r"[A-Z][a-z][A-Za-z0-9]*")
_NOT_IN_A_NAME = re.compile(r"[^\w,|]")
_NOT_IN_A_FEATURE = re.compile(r"[\s=|]+")


class Reading(NamedTuple):
    """What one cell gives."""

    values: list[tuple[Variable, Any]]
    complaints: list[str]


class Binding:
    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.columns: dict[int, Variable] = {}
        for column, name in enumerate(COLUMNS):
            variable = definition.names.get(name)
            # A set named `feats` that has parts is only the features' container.
            if variable and not (column == FEATS and variable.parts):
                self.columns[column] = variable
        self._features = [each for each in _candidates(definition) if each not in self.columns.values()]
        self._feature_names = Names((variable.name, variable) for variable in self._features)
        self.head = self.columns.get(HEAD)
        self.filled = [
            column
            for column in range(len(COLUMNS))
            if (column in self.columns and not (column == HEAD and self.head_is_reference))
            or (column == FEATS and self._features)
        ]
        self.readings = Memo(lambda key: self._read(*key))  # by column and text

    @property
    def head_is_reference(self) -> bool:
        return self.head is not None and self.head.kind is Kind.REFERENCE

    def _feature(self, name: str) -> Variable | None:
        return self._feature_names.get(feature_variable_name(name))

    def _read(self, column: int, text: str) -> Reading:
        wanted = [(self.columns.get(column), text)]
        if column == FEATS:
            wanted += ((self._feature(name), value) for name, value in features_of(text).items())
        reading = Reading([], [])
        for variable, value in wanted:
            if variable is None:
                continue
            try:
                reading.values.append((variable, _parse(variable, value)))
            except ValueError as error:
                reading.complaints.append(
                    f"{variable.name} is left null and the text passes through: {error}"
                )
        return reading

    def updated(self, cells: list[str], before: Values, now: Values) -> list[str]:
        """The cells, with each variable that has changed written in. Ids and heads are not its business."""
        cells = list(cells)
        if before == now:
            return cells
        for column, variable in self.columns.items():
            if column not in (ID, HEAD) and _differs(variable, before, now):
                cells[column] = _cell(column, variable, now[variable.slot])
        features = features_of(cells[FEATS])
        as_read = dict(features)
        present = {self._feature(name): name for name in features}
        for variable in self._features:
            if _differs(variable, before, now) and (name := present.get(variable) or _new_feature(variable)):
                features[name] = _feature_value(variable, _value(variable, now))
        whole = self.columns.get(FEATS)
        if features != as_read or (whole and _differs(whole, before, now)):
            names = sorted((name for name in features if features[name]), key=str.lower)
            cells[FEATS] = "|".join(f"{name}={features[name]}" for name in names) or BLANK
        return cells


@lru_cache(maxsize=4)
def binding_of(definition: Definition) -> Binding:
    return Binding(definition)


def features_of(cell: str) -> dict[str, str]:
    pairs = (feature.partition("=") for feature in cell.split("|"))
    return {name: value for name, equals, value in pairs if equals}


def feature_variable_name(feature: str) -> str:
    """`Number[psor]` is held by `Number_psor`."""
    return feature.replace("[", "_").removesuffix("]")


def tidy(column: int, text: str) -> str:
    """The text as a legal cell."""
    return (" " if column in (FORM, LEMMA, MISC) else "_").join(text.split()) or BLANK


def _candidates(definition: Definition) -> Iterator[Variable]:
    for variable in definition.variables:
        if variable.kind is Kind.SET:
            yield from variable.with_parts()
        elif variable.kind is not Kind.REFERENCE:
            yield variable


def _parse(variable: Variable, text: str) -> Any:
    try:
        return variable.parse(text)
    except ValueError as error:
        if variable.kind not in ENUMERATED:
            raise
        try:
            return variable.parse(_NOT_IN_A_NAME.sub("_", text))
        except ValueError:
            raise error from None


def _value(variable: Variable, values: Values) -> Any:
    return values[variable.slot] & variable.mask if variable.kind in ENUMERATED else values[variable.slot]


def _differs(variable: Variable, before: Values, now: Values) -> bool:
    return variable.kind is not Kind.REFERENCE and bool(_value(variable, before) != _value(variable, now))


def _members(variable: Variable, value: int) -> list[str]:
    return [name.rpartition("->")[2] for name in variable.members(value)]


def _cell(column: int, variable: Variable, value: Any) -> str:
    if variable.kind not in ENUMERATED:
        return tidy(column, variable.show(value) if value else "")
    text = "|".join(_members(variable, value))
    if column == UPOS:
        text = text.upper()
    elif column == DEPREL:
        text = text.lower().replace("_", ":")
    elif column in (FEATS, MISC):
        text = text.replace("_", "=")
    return text or BLANK


def _new_feature(variable: Variable) -> str | None:
    """The feature that the variable stands for; None if it is only the grammar's own."""
    name, _, layer = variable.name.partition("_")
    name = _UNIVERSAL.get(name.lower(), name)
    if variable.parts or not _SPELT_LIKE_A_FEATURE.fullmatch(name):
        return None
    return f"{name}[{layer.lower()}]" if layer else name


def _feature_value(variable: Variable, value: Any) -> str:
    if variable.kind in ENUMERATED:
        members = [name.capitalize() if name.isupper() else name for name in _members(variable, value)]
    else:
        members = _NOT_IN_A_FEATURE.sub("", variable.show(value) if value else "").split(",")
    return ",".join(sorted({name[0].upper() + name[1:] for name in members if name}, key=str.lower))
