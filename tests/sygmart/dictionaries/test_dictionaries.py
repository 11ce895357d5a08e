from random import Random

import pytest

from sygide.core.diagnostics import SygideError
from sygide.sygmart.dictionaries import strings, syntax
from sygide.workspace.build import Builder
from tests.support import build, problems, read, rules, run, write

VARIABLES = """DEFINIT d. DECLARE b. CHAINE: w. ARITH: n; size; cost. REF: link.
EXC: kind(fish,bird,tree). NEX: tags(big,wet,old). POT: one; two. FIN b.
DECLARE c. VARIABLE: vec. FIN c. FIN d."""
FORMATS = "&REFER(d). heron: kind=bird; w='heron'. count: n=0."


def files(dictionary):
    return {"g.dct": f"&REFER(d,g).\n{dictionary}\n&FIN.", "f.fmt": FORMATS}


def ask(dictionary, query, read="w(DICT(Q))", listing=None):
    """What is read for a label given the assignments `query`."""
    second = f"b: Q => N({listing}) / N:(w='all')." if listing else f"b: Q => N / N:(w={read})."
    grammar = rules(f"a: Q => Q / Q:({query}).\n{second}", "E", "&PROC: AFCT. asking(A): w=w(A)||'s'.")
    return run(grammar, "(q)", VARIABLES, files(dictionary))[1:-1]


NESTED = """&CLEX(kind).
&VAL(kind,bird). &CLNEX(tags).
  &VAL(tags,wet). &CLEX(n). &VAL. 1: w='duck'. -2: w='gull'.
  &VAL(tags,big|old). &CLEX(n). &VAL. 1: w='eagle'. 3: w='condor'.
  &SINON(tags). &CLEX(n). &VAL. &SINON: w='wren'.
&VAL(kind,0). &CLEX(tags). &VAL. big|wet: w='sea'. big: w='hill'.
&SINON(kind). &CLEX(w). &VAL. 'é': w=w(heron)."""


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("kind=bird; tags=wet; n=-2", "gull"),
        ("kind=bird; tags=wet|big|old; n=1", "duck"),
        ("kind=bird; tags=wet|big|old; n=3", "condor"),
        ("kind=bird; tags=big", "wren"),
        ("kind=bird; tags=wet; n=9", ""),
        ("tags=big", "hill"),
        ("tags=big|wet", "sea"),
        ("tags=big|old", ""),
        ("kind=fish; w='e\u0301'", "heron"),
    ],
)
def test_nested_keys(query, found):
    assert ask(NESTED, query) == found


def test_the_list_has_the_first_label_of_every_reading():
    assert ask(NESTED, "kind=bird; tags=wet|big|old; n=1", listing="*&DICT(Q)*") == "all duck eagle"
    twice = "&CLEX(w). &VAL. 'a': w='x'. \": w='y'. 'a': w='z'."
    assert ask(twice, "w='a'", listing="*&DICT(Q)*") == "all x z"
    assert ask(twice, "w='a'", listing="*&DICT(Q,1)*") == "all x"


INDEXED = "&CLEX(w). &VAL. 'a': w='x'; n=2. \": w='y'. 'as': w='plural'. \": w='second'. 'heron': w='wader'."


@pytest.mark.parametrize(
    ("read", "found"),
    [
        ("w(DICT(Q,1))||w(DICT(Q,2))||w(DICT(Q,3))||w(DICT(Q,0))", "xy"),
        ("w(dict(Q,n(DICT(Q))))", "y"),
        ("w(DICT(Q,2))||w(DICT(@))", "yy"),
        ("w(DICT(@))", ""),
        ("w(DICT(link(Q)))", "wader"),
        ("w(DICT(heron))", "wader"),
        ("w(DICT(asking(Q)),0,4)", "plur"),
        ("w(DICT(asking(Q),2))", "second"),
    ],
)
def test_localisations(read, found):
    assert ask(INDEXED, "w='a'; link=heron", read) == found


def test_the_latest_read_is_the_match_s_own():
    rule = "r: X(A,B) / A: n(DICT(*))=2; B: w(DICT(@))='x' => N / N:(w=w(DICT(@)))."
    assert (
        run(rules(rule), "(top (p as b) (p a b) (p heron b))", VARIABLES, files(INDEXED))
        == "(top (p as b) x (p heron b))"
    )


RECALLING = "&PROC: CDT. listed: w(DICT(*))!=''. second: n(DICT(@))=2. &PROC: AFCT. take: w=w(DICT(@))."


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("X / X: listed => X / X:X(take)", "(top x plural wader)"),
        ("P(X,Y) / X: listed; Y: second => P(X)", "(top a as)"),
    ],
)
def test_a_procedure_recalls_its_own_match_s_read(rule, expected):
    grammar = rules(f"r: {rule}.", preamble=RECALLING)
    assert run(grammar, "(top a as heron)", VARIABLES, files(INDEXED)) == expected


def test_recalling_a_read_does_not_read_a_file_again(tmp_path):
    rule = "r: *(P) // next & (w(DICT(box))!='') => P(N) / N:(take)."
    grammar = rules(rule, "I", f"&PROC: ENTREEL: next(box,w). {RECALLING}")
    write(tmp_path, {**files(INDEXED), "v.var": VARIABLES, "g.telesi": grammar})
    write(tmp_path, {"f.fmt": "&REFER(d). &REG-COM. box: .", "MESSAGE.sygent": "a\nas\nheron\n"})
    pipeline = Builder(tmp_path).build().pipeline()
    root = pipeline.run(read(pipeline, "(top)")).structure.root()
    assert [child.label.values[0] for child in root.children()] == ["x", "plural", "wader"]


def test_two_recalls_through_a_procedure_may_differ():
    rule = "r: X / X: listed & second & (w(DICT(heron))!='') & !second => X / X:X(take)."
    grammar = rules(rule, preamble=RECALLING)
    assert problems(grammar, VARIABLES, files(INDEXED)) == []
    assert run(grammar, "(top a as)", VARIABLES, files(INDEXED)) == "(top wader as)"


@pytest.mark.parametrize(
    ("query", "found"),
    [("tags=big|wet; n=1", "sea"), ("tags=big; n=1", "hill"), ("tags=wet|old; n=-1", "bog")],
)
def test_a_component_may_be_a_set(query, found):
    dictionary = """pair=b(tags,n).
    &CLEX(pair[n,tags]). &VAL. 1 big|wet: w='sea'. 1 big: w='hill'. -1 old|wet: w='bog'."""
    assert ask(dictionary, query) == found


def test_valcp_copies_the_key():
    dictionary = "&CLEX(one). &VALCP. 'a': n=1. \": n=2. 'b': one='c'. &SINON: n=3."
    for query, found in [("a", "aa"), ("b", "c"), ("z", "z")]:
        assert ask(dictionary, f"one='{query}'", "%CHAINE(one(DICT(Q)))||%CHAINE(one(DICT(Q,2)))") == found
    assert ask(dictionary.replace("VALCP", "VAL"), "one='a'", "%CHAINE(one(DICT(Q)))") == ""


CONDITIONS = """&COND. soaked: tags(EQ) @>= wet.
&CLEX(kind). &VALCD.
bird { soaked & (n > 1) : w='geese'. " : w='flock'.
       soaked: w='goose'.
       : w='bird'. }
tree { n(*) = 1 : w='oak'. }
&SINON { n = 1 : w='thing'. }"""


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("kind=bird; tags=wet; n=2", "geeseflock"),
        ("kind=bird; tags=wet", "goose"),
        ("kind=bird", "bird"),
        ("kind=tree; n=1", "oak"),
        ("kind=tree", ""),
        ("kind=fish; n=1", "thing"),
    ],
)
def test_conditional_entries(query, found):
    assert ask(CONDITIONS, query, "w(DICT(Q))||w(DICT(Q,2))") == found


CROSSED = """pair=b(one,two).
&CLEX(n).
&VAL(n,1). &CLEX(two). &VAL: pairs.
&VAL(n,2). &CLEX(pair[one,two]). pairs: &VAL. 'a' 'x': w='ax'. 'b' 'y': w='by'. 'b' 'x': w='bx'.
&VAL(n,3). &CLEX(pair). &VAL. one->'a' | two->'y': w='ay'."""


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("n=2; one='b'; two='x'", "bx"),
        ("n=1; one='b'; two='x'", "ax"),
        ("n=2; two='x'", ""),
        ("n=3; one='a'; two='y'", "ay"),
    ],
)
def test_aggregate_keys_and_cross_references(query, found):
    assert ask(CROSSED, query) == found


def test_a_counter_numbers_equal_keys():
    dictionary = "&CLEX(one,n). &VAL. 'a': w='first'. 'b': w='other'. 'a': w='second'."
    assert ask(dictionary, "one='a'") == "first"
    assert ask(dictionary, "one='a'; n=1", "w(DICT(Q))||%ENTCH(n(DICT(Q)))") == "second1"
    assert ask(dictionary, "one='a'", listing="*&DICT(Q)*") == "all first second"


def test_a_prefix_key_finds_the_entries_that_the_query_begins():
    dictionary = "&CLEX(w[~*]). &VALCP. 'otters': . 'otter': . 'owl': . 'ottoman': ."
    assert ask(dictionary, "w='ott'", listing="*&DICT(Q)*") == "all otters otter ottoman"
    assert ask(dictionary, "w='otter'") == "otter"
    assert ask(dictionary, "w='owls'") == ""


def test_a_vector_key():
    dictionary = "&CLEX(vec:ARITH). &VAL. 1,2: w='short'. 1,2,-3: w='long'."
    assert ask(dictionary, "vec=%VECTEUR(ARITH:1,2,-3)") == "long"


SELECTED = """&AFCT. gap: cost=(size(EX)-size(EQ))*(size(EX)-size(EQ)).
&CLEX(n).
&VAL(n,1). &SELECTD(w). all: &VALCP(cost,gap).
  'wren': size=1; kind=bird. 'pike': size=6; kind=fish. 'swan': size=9; kind=bird.
&VAL(n,2). &SELECTX(kind). &VAL(cost,gap): all.
&VAL(n,3). &SELECTX(*):MAX. &VAL(cost,gap): all.
&VAL(n,4). &CLEX(w). &VAL: all."""


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("n=1; size=7", "pike"),
        ("n=2; size=7; kind=bird", "swan"),
        ("n=3; size=7", "wren"),
        ("n=4; w='swan'", "swan"),
    ],
)
def test_selections(query, found):
    assert ask(SELECTED, query) == found


def test_a_selection_is_listed_in_order_and_ten_at_most():
    assert ask(SELECTED, "n=1; size=7", listing="*&DICT(Q)*") == "all pike swan wren"
    many = "&AFCT. p: cost=n(EX). &SELECTD(n):MAX. &VALCP(cost,p). " + " ".join(
        f"{n}: w='{n}'." for n in range(20)
    )
    assert ask(many, "n=1", listing="*&DICT(Q)*") == "all 19 18 17 16 15 14 13 12 11 10"
    assert len(ask(many, "n=1", listing="*&DICT(Q,12)*").split()) == 13


def test_an_entry_sees_what_an_earlier_one_did_to_a_register():
    dictionary = "&CLEX(w). &VAL. " + " ".join(f"'{it}': n(count)=n(count)+1; n=n(count)." for it in "abc")
    assert ask(dictionary, "w='c'", "%ENTCH(n(DICT(Q)))||%ENTCH(n(count))") == "30"


def test_reading_with_no_dictionary_says_how_to_give_one():
    with pytest.raises(SygideError, match="in rule 'r': there is no label dictionary"):
        run(rules("r: X => X / X:X(w=w(DICT(X)))."), "(p)")


@pytest.mark.parametrize(
    ("ending", "text", "problem"),
    [
        ("dch", "'a': n=1.\n'b': n=1.", "2:1: error: '&MORPHE.' is missing"),
        (
            "dch",
            "&MORPHE.\n'a': w='x'; kind=brid.",
            "3:18: error: 'brid' is not a value of kind; did you mean 'bird'?",
        ),
        ("dch", "&MORPHE.\n'a': n=1\n'b': n=1.", "3:9: error: a full stop is missing"),
        ("dch", "&MORPHE.\nab: n=1.", "3:1: error: an entry starts with its segment between quotes"),
        ("dch", "&MORPHE.\n'a': n=1:-0.", "3:1: error: division by zero"),
        ("dch", "&CLEX(knid). &VAL(kind,bird). &MORPHE. 'a': .", "2:7: error: unknown variable 'knid'"),
        ("dch", "&CLNEX(kind). &VAL(kind,bird). &MORPHE.", "2:8: error: &CLNEX needs a NEX variable"),
        (
            "dch",
            "&CLEX(kind). &VAL(n,1). &MORPHE. 'a': .",
            "2:19: error: 'n' is not a key here; the open keys are kind",
        ),
        (
            "dch",
            "&CLEX(kind). &MORPHE. 'a': .",
            "2:14: error: this starts a new part, so it needs &VAL(kind,…)",
        ),
        (
            "dch",
            "&MORPH. 'a': .",
            "2:1: error: '&MORPH' is not a keyword of this language; did you mean '&MORPHE'?",
        ),
        ("dct", "&CLEX(w).\n'a': n=1. 'b': n=1.", "3:1: error: entries come after a key and '&VAL.'"),
        (
            "dct",
            "&CLNEX(tags). &VAL. big: n=1.",
            "2:15: error: a block of entries comes straight after an exclusive key",
        ),
        ("dct", "&CLEX(w). &VAL. 'a': .\n&SINON(w).", "3:1: error: in a block of entries, the default is"),
        ("dct", "&CLEX(w). &VAL: nowhere.", "2:17: error: unknown block 'nowhere'"),
        ("dct", '&CLEX(w). &VAL. ": n=1.', '2:17: error: " adds a label to the entry before it'),
        ("dct", "&CLEX(w). &VALCD. 'a' { n=1: n=2.", "2:23: error: this '{' is never closed"),
        (
            "dct",
            "&CLEX(w). &VAL. 'a' { n=1: n=2. }",
            "2:17: error: entries with conditions belong in an '&VALCD.'",
        ),
        ("dct", "&CLEX(n). &VAL. 'a': n=2.", "2:17: error: a whole number (n) is written without quotes"),
        (
            "dct",
            "&CLEX(w). &VAL. 'a': w=w(DICT(heron)).",
            "2:26: error: a dictionary can be read only by a rule",
        ),
        ("dct", "&SELECTD(w). &VAL. 'a': n=2.", "2:14: error: &SELECTD goes with &VALCP(variable,procedure)"),
        ("dct", "&CLEX(vec). &VAL. 1,2: n=2.", "2:13: error: a vector key, and no other, states its type"),
    ],
)
def test_a_mistake_gives_one_placed_error(ending, text, problem):
    (found,) = problems(rules(""), VARIABLES, {f"x.{ending}": f"&REFER(d,x).\n{text}", "f.fmt": FORMATS})
    assert found.startswith(f"x.{ending}:{problem}")


def mutated(random, text):
    for _ in range(random.randint(0, 3)):
        at = random.randrange(len(text))
        text = (
            text[:at] + random.choice(["", "", *"';:=.()<>{}\"&*\\\n -/"]) + text[at + random.randint(0, 2) :]
        )
    return text


def test_the_fast_path_reads_what_the_parser_reads(monkeypatch):
    pieces = [
        "w='a;b'",
        "W = 'l''é'",
        "one='x\\n'",
        "kind=bird",
        "tags=tags->big | wet",
        "n=n(*)+1",
        "w=w(heron)||'s'",
    ]
    pieces += ["b->two='y'", "n='x'", "<n=0: n=5>", "/* c */ n=2", "knd=fish"]

    def compiled(text):
        built = build(rules(""), VARIABLES, {"x.dch": f"&REFER(d,x). &MORPHE.\n{text}", "f.fmt": FORMATS})
        (dictionary,) = built.application.strings.values()
        segments = [it[:2] for found in dictionary.root.leaf.by_text.values() for it in found]
        return built.diagnostics, segments if built.ok else None

    random = Random(0)
    texts = [mutated(random, f"'s''{n}' : {'; '.join(random.sample(pieces, n % 4))}.") for n in range(300)]
    quick = [compiled(text) for text in texts]
    assert len(syntax.PARSER.parse(f"'s': {'; '.join(pieces[:9])}", "entry").pieces) == 9
    monkeypatch.setattr(strings.StringReader, "parser", syntax.FULL_PARSER)
    assert [compiled(text) for text in texts] == quick


def test_no_damaged_dictionary_gives_a_traceback():
    random, outcomes = Random(1), set()
    for _ in range(300):
        try:
            outcomes.add(
                ask(mutated(random, random.choice([NESTED, CONDITIONS, CROSSED, SELECTED])), "n=2; kind=bird")
            )
        except SygideError as error:
            assert error.diagnostic.span
            outcomes.add("refused")
    assert {"refused", "wren"} <= outcomes
