import random
import shutil
from pathlib import Path

import pytest

from sygide.core.diagnostics import SygideError
from sygide.core.source import Source
from sygide.sygmart.agate.dialect import AGATE
from sygide.sygmart.language.keywords import keywords
from sygide.sygmart.opale.dialect import OPALE
from sygide.workspace.build import Builder
from sygide.workspace.highlighting import tokenizer_for
from sygide.workspace.language.service import Place, Service
from sygide.workspace.language.texts import Query
from tests.support import write

FILES = {
    "sygide.toml": 'version = 1\nvar = "w"\n',
    "v.var": """DEFINIT d. DECLARE word.
  CHAINE: w. REF: head.
  EXC: cat(noun, verb); tag(noun, été); twin(%d->word->cat).
  NEX: agr(gender(m, f), number(sg, pl)).
FIN word. FIN d.
""",
    "f.fmt": "&REFER(d).\nplain: cat=noun.\n",
    "g.telesi": """&REFER(d,g).
&PROC: CONDITION.
  nominal(A): cat(A)=noun.
&GRAMMAIRE.
&ENTREE: main(U).
  one: X(Y) / X: (cat=noun) & (tag=noun); Y: w='noun X' /* noun X */ / nominal(Y)
    => X(*X<,Y>*,Y) / Y:#plain(head=X; twin=noun; agr=m|sg).
  two(last(drop);X)$HLT(one): X / X: noun=tag => X.
--> last.
&GRAM: last(U).
  drop: 0(1) / 1: w(0)='1' => 0.
  one: X => X.
  two$HLT.
--> %STOP.
&FIN.
""",
    "s.dch": "&REFER(d,s).\n&CLEX(cat).\n&VAL(cat,noun).\n&MORPHE.\n'a': tag=noun.\n",
    "s.opale": """&REFER(d,s).
&INIT(start).
&CLEX(tag).
(noun) -> (stem).
&REGLES.
start: / cat=noun.
stem: / w=CHAINE(CD) / ARD / start.
&FIN.
""",
    "l.dct": "&REFER(d,g).\n&CLEX(cat).\n&VAL.\nnoun: tag=noun.\n&SINON: tag=été.\n",
}


@pytest.fixture
def root(tmp_path):
    write(tmp_path, FILES)
    assert Builder(tmp_path).build().ok
    return tmp_path


def at(path, marked, text=None):
    """The place of the ¦ in a piece of the file."""
    text = text or FILES[path]
    return Place(path, *Source(path, text).position(text.index(marked.replace("¦", "")) + marked.index("¦")))


def lines(spans):
    return [f"{span.path}:{span.line}" for span in spans]


def renamed(root, place, new):
    return {change.path: change.after for change in Service(root).rename(place, new)}


@pytest.mark.parametrize(
    ("path", "marked", "meaning"),
    [
        ("g.telesi", "(cat=¦noun)", "value noun of cat"),
        ("g.telesi", "(tag=noun¦)", "value noun of tag"),
        ("g.telesi", "¦noun=tag", "value noun of tag"),
        ("g.telesi", "twin=¦noun", "value noun of cat"),
        ("g.telesi", "m|¦sg", "value sg of number"),
        ("g.telesi", "head=¦X", "point X of one"),
        ("g.telesi", "w(¦0)", "point 0 of drop"),
        ("g.telesi", "cat(¦A)", "parameter A of nominal"),
        ("g.telesi", "/ ¦nominal", "procedure nominal"),
        ("g.telesi", "#¦plain", "format plain"),
        ("g.telesi", "HLT(¦one", "rule one of main"),
        ("g.telesi", "last(¦drop", "rule drop of last"),
        ("g.telesi", "¦two$HLT.", "rule two of main"),
        ("g.telesi", "--> ¦last", "grammar last"),
        ("s.dch", "cat,¦noun", "value noun of cat"),
        ("s.opale", "(¦noun)", "value noun of tag"),
        ("s.opale", "ARD / ¦start", "rule start"),
        ("l.dct", "¦noun:", "value noun of cat"),
        ("l.dct", "=¦été", "value été of tag"),
    ],
)
def test_a_name_means_what_its_place_says(root, path, marked, meaning):
    assert [str(symbol) for symbol in Service(root).meanings(at(path, marked))] == [meaning]


def test_definitions_uses_outline_and_help(root):
    service = Service(root)
    [span] = service.definitions(at("g.telesi", "(tag=¦noun"))
    assert (span.path, span.line, span.column) == at("v.var", "tag(¦noun")
    assert lines(service.uses(at("s.opale", "¦start:"))) == ["s.opale:2", "s.opale:6", "s.opale:7"]
    outline = [" " * symbol.depth + symbol.name for symbol, _ in service.outline("g.telesi")]
    assert outline == ["nominal", "main", " one", " two", "last", " drop", " one", " two"]
    assert "inactive" in service.meanings(at("g.telesi", "¦$HLT(one"))[0].detail
    assert "shorter segments" in service.meanings(at("s.opale", "A¦RD"))[0].detail
    assert service.meanings(at("g.telesi", "'no¦un X'")) == ()


def test_every_name_of_a_dialect_has_help():
    for kind, dialect in (("opale", OPALE), ("agate", AGATE)):
        names = {name.rstrip("*") for name in (*dialect.places, *dialect.strings, *dialect.functions)}
        assert names <= set(keywords(kind))


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("new: A(B) / A: tag=", ["noun", "été"]),
        ("new: A(B) / A: agr@>=m|s", ["m", "f", "sg", "pl"]),
        ("new: A(B) / A: gender->", ["m", "f"]),
        ("new: A(B) / A: w=w(", ["A", "B"]),
        ("new: A(B) / A: ", ["w", "head", "cat"]),
        ("new$HLT(", ["one", "two", "new"]),
        ("new$", ["$HLT", "$TRF"]),
        ("--> ", ["main", "last", "%STOP"]),
        ("&GR", ["&PROC", "&GRAMMAIRE"]),
        ("new: A / A: w='no", []),
    ],
)
def test_completion_in_half_typed_text(root, typed, first):
    text = FILES["g.telesi"].replace("--> last.", f"  {typed}\n--> last.")
    found = Service(root, {"g.telesi": text}).completions(at("g.telesi", f"{typed}¦\n", text))
    assert [symbol.name for symbol in found.symbols][: len(first) or None] == first


def test_a_value_is_renamed_with_its_variable_only(root):
    after = renamed(root, at("v.var", "cat(¦noun"), "nom")
    assert "(cat=nom) & (tag=noun); Y: w='noun X' /* noun X */" in after["g.telesi"]
    assert "twin=nom;" in after["g.telesi"]
    assert "cat(nom, verb); tag(noun" in after["v.var"]
    assert "nom: tag=noun" in after["l.dct"]
    assert set(after) == set(FILES) - {"sygide.toml"}
    assert (root / "v.var").read_text() == FILES["v.var"]


def test_a_point_is_renamed_within_its_rule_and_a_variable_in_the_manifest(root):
    expected = FILES["g.telesi"].replace("X(Y) / X:", "Top(Y) / Top:").replace("X(*X<", "Top(*Top<")
    assert renamed(root, at("g.telesi", "head=¦X"), "Top") == {
        "g.telesi": expected.replace("head=X", "head=Top")
    }
    assert 'var = "form"' in renamed(root, at("v.var", ": ¦w"), "form")["sygide.toml"]


@pytest.mark.parametrize(
    ("path", "marked", "new", "message"),
    [
        ("g.telesi", "head=¦X", "Y", "confused"),
        ("v.var", "cat(¦noun", "verb", "confused"),
        ("v.var", "¦verb", "a b", "not a name"),
        ("g.telesi", "&¦FIN", "x", "put the cursor"),
        ("v.var", "m, ¦f", "m", "confused"),
    ],
)
def test_a_rename_that_would_do_harm_is_refused(root, path, marked, new, message):
    with pytest.raises(SygideError, match=message):
        renamed(root, at(path, marked), new)


def test_each_name_of_a_real_project_can_be_renamed(tmp_path):
    root = shutil.copytree(Path(__file__).parents[1] / "debug/fixtures/glosses", tmp_path / "glosses")
    service = Service(root)
    paths = [path for path in service.texts.project.files if path.endswith((".var", ".opale", ".agate"))]
    spans = [span for path in paths for symbol, span in service.outline(path) if symbol.kind != "key"]
    assert len(spans) > 8
    for span in spans:
        assert Builder(root).build(renamed(root, Place(span.path, span.line, span.column), "other_")).ok


def test_search_and_replace(root):
    service = Service(root, {"l.dct": "Été\r\ne\u0301te\u0301 étés\n"})
    assert lines(service.search(Query("été"))) == ["l.dct:1", "l.dct:2", "l.dct:2", "v.var:3"]
    query = Query("été", match_case=True, whole_words=True)
    assert service.replace(query, r"\1")[0].after == "Été\r\n\\1 étés\n"
    assert [change.path for change in service.replace(query, "x", service.search(query)[1])] == ["v.var"]


def test_broken_text_raises_nothing(root):
    chance, answered = random.Random(4), 0
    for _ in range(300):
        path = chance.choice(sorted(FILES))
        text = FILES[path]
        for _ in range(3):
            cut = chance.randrange(len(text) + 1)
            noise = chance.choice([*"()'.:/&{}%,", "->", "/*", "=>", ""])
            text = text[:cut] + noise + text[cut + chance.randrange(12) :]
        service, place = Service(root, {path: text}), Place(path, *Source(path, text).position(cut))
        service.outline(path)
        answered += bool(service.uses(place)) + bool(service.completions(place).symbols)
    assert answered > 100


def test_an_intersection_is_not_coloured_as_a_keyword():
    line = "&REG-COM. a: gen(A)&gen(B)!=0."
    tokens = tokenizer_for("f.fmt", "fmt").tokens(line, 0)
    assert [line[start:end] for start, end, role in tokens if role == "keyword"] == ["&REG-COM"]
