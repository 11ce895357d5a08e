import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sygide.core.diagnostics import SygideError
from sygide.core.snapshot import snapshot
from sygide.core.source import Source
from sygide.core.variables import Kind
from sygide.formats import FORMATS
from tests.formats.helpers import define, read_all, write_all

FIXTURE = (Path(__file__).parent / "fixtures" / "version-1.json").read_text(encoding="utf-8")


def test_version_1_is_read():
    [structure] = read_all("json", FIXTURE)
    heron = structure.root().first.label
    assert heron is structure.root(1).first.label is structure.named["topic"]
    assert (heron.values[0], *heron.values[4:]) == ("héron", 1, 0b101, "heron")
    assert heron.values[1].values[1:4] == (heron, 4, float("inf"))


def test_version_1_is_written():
    assert json.loads(write_all("json", *read_all("json", FIXTURE))) == json.loads(FIXTURE)


def test_documents_follow_one_another():
    structures = read_all("bracket", "(a b) (c (d e) f)" + "(g " * 10_000 + ")" * 10_000)
    text = write_all("json", *structures)
    assert list(map(snapshot, read_all("json", text))) == list(map(snapshot, structures))
    assert [unit.title for unit in FORMATS["json"].units(Source("in", text))] == ["b", "e f", "g"]


def test_another_definition_is_filled_by_name():
    definition = define(
        CAT=(Kind.SET, "v n"), w=Kind.STRING, mate=Kind.REFERENCE, agr=Kind.STRING, weight=Kind.STRING
    )
    warnings = []
    structure, _ = read_all("json", FIXTURE * 2, definition, warnings.append)
    assert snapshot(structure).values(2) == (0b10, "héron", 4, "m|sg", "1.3")
    assert [each.message.split("'")[1] for each in warnings] == ["eggs", "w"]


@pytest.mark.parametrize("definition", [define(cat=(Kind.EXCLUSIVE, "v")), define(mate=Kind.INTEGER)])
def test_a_value_that_its_declaration_cannot_hold_is_refused(definition):
    with pytest.raises(SygideError, match="in label 2 does not fit"):
        read_all("json", FIXTURE, definition)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version": 1,', '"version": 1', "in:4:3: error: this is not valid JSON"),
        ('"version": 1', '"version": 2', "version 2"),
        ('"sygide"', '"other"', "not a structure"),
        ('"REF"', '"POINTER"', "the kind of the variable 'mate'"),
        ('"offset": 2', '"offset": 99999999999', "do not lie within"),
        ("[0, 1, 1]", "[0, 3, 1]", "the parent of point 2 in dimension 1"),
        ("[3, 2]", "[3, 5]", "the label of point 2 in dimension 2"),
        ('"mate": 4', '"mate": true', "'mate' in label 2 must be the number of a label"),
        ('"eggs": 4', '"eggs": 40000', "'eggs' in label 4: '40000' is not a whole number"),
        ('"eggs": 4', '"egg": 4', "label 4 has 'egg'"),
        ('"heron"', r'"\ud800"', "surrogate"),
        ('"heron"', "[" * 100_000, "nested too deeply"),
        ('"heron"', "9" * 10_000, "too many digits"),
    ],
    ids=range(13),
)
def test_faults_are_explained(old, new, words):
    with pytest.raises(SygideError, match=words):
        read_all("json", FIXTURE.replace(old, new))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    st.data(), st.sampled_from([None, True, -1, 0, 3, 1e99, "", "n", "NEX", [], [[]], ["m"], {}, {"a": 1}])
)
def test_no_damage_gives_a_traceback(data, junk):
    document = json.loads(FIXTURE)
    places, waiting = [], [document]
    while waiting:
        owner = waiting.pop()
        keys = list(owner) if isinstance(owner, dict) else range(len(owner))
        places += [(owner, key) for key in keys]
        waiting += [owner[key] for key in keys if isinstance(owner[key], dict | list)]
    owner, key = places[data.draw(st.integers(0, len(places) - 1))]
    owner[key] = junk
    with suppress(SygideError):
        structures = read_all("json", json.dumps(document))
        assert all(write_all(name, *structures).endswith("\n") for name in FORMATS)
