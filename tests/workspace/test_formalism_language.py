import random

import pytest

from sygide.core.diagnostics import SygideError
from sygide.core.source import Source
from sygide.ratp.language import Language
from sygide.workspace.highlighting import tokenizer_for
from sygide.workspace.language.service import Place, Service

RATP = """S -> NP VP, agree(NP, VP); % NP
NP -> NP:A and NP:B, NP.n = A.n, not(B.n = sg);
NP -> tea, NP.n = sg;
VP -> cools, VP.n = X, X = sg;
agree(X, Y): X.n = Y.n;
"""
FCFG = "%start S\nS -> NP[NUM=?n] VP[NUM=?n]\nNP[NUM=sg, +mass] -> 'NP'\nVP[NUM=?n] -> 'cools' # NP\n"


@pytest.fixture
def service(tmp_path):
    (tmp_path / "g.ratp").write_text(RATP)
    (tmp_path / "h.fcfg").write_text(FCFG)
    return Service(tmp_path)


def lines(spans):
    return [span.line for span in spans]


def test_definitions_uses_and_help(service):
    assert lines(service.definitions(Place("g.ratp", 1, 14))) == [5]
    assert lines(service.uses(Place("g.ratp", 1, 6))) == [1, 1, 2, 2, 2, 2, 3, 3]
    assert lines(service.uses(Place("g.ratp", 5, 7))) == [5, 5]
    assert "no solution" in service.meanings(Place("g.ratp", 2, 35))[0].detail
    assert [str(it) for it, _ in service.outline("g.ratp")][::4] == [
        "symbol S -> NP VP",
        "predicate agree (X, Y)",
    ]


def test_an_nltk_file_keeps_its_names_to_itself(service):
    assert lines(service.uses(Place("h.fcfg", 2, 6))) == [2, 3]
    assert lines(service.uses(Place("h.fcfg", 2, 9))) == [2, 2, 3, 4]
    assert lines(service.uses(Place("h.fcfg", 2, 14))) == [2, 2]


def test_completion(service):
    assert [it.name for it in service.completions(Place("g.ratp", 3, 15)).symbols] == ["n"]
    assert service.completions(Place("g.ratp", 1, 15)).symbols[0].name == "agree"


def test_renaming_keeps_meanings(service):
    (change,) = service.rename(Place("g.ratp", 3, 15), "number")
    assert change.after == RATP.replace(".n", ".number")
    for place, new in ((Place("g.ratp", 4, 21), "x"), (Place("g.ratp", 5, 7), "Y")):
        with pytest.raises(SygideError):
            service.rename(place, new)


def test_colours_and_block_comments():
    tokenizer, line = tokenizer_for("g.ratp", None), "*/ S -> '%', f(S.n); /* x"
    assert (tokenizer.state_after(line, 1), tokenizer.state_after("% /*", 0)) == (1, 0)
    roles = {line[start:end]: role for start, end, role in tokenizer.tokens(line, 1)}
    assert [roles[it] for it in ("*/", "S", "'%'", "f", "n", "/* x")] == [
        *("comment", "name", "string", "builtin", "list", "comment")
    ]


@pytest.mark.parametrize("kind", ["ratp", "fcfg", "cfg"])
def test_any_text_is_borne(kind):
    chance = random.Random(0)
    for _ in range(200):
        text = "".join(chance.choices([*"()[],;:.'?=%#\n\\ ", "->", "not", "A", "b", "/*"], k=25))
        language = Language({Source("g", text): kind})
        for offset in range(len(text)):
            mention = language.mention_at("g", offset)
            assert mention is None or mention.start <= offset <= mention.end
            language.candidates("g", offset)
