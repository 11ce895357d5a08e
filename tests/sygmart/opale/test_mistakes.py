import pytest

from tests.sygmart.expressions.bench import assert_one
from tests.sygmart.opale.bench import REGISTERS, faults

GRAMMAR = "&REFER(d,g).\n&INIT(start).\n&CLEX(kind).\n(one) -> (x).\n&REGLES.\nstart: .\nx: .\n&FIN.\n"


def changed(old, new):
    files = {"f.fmt": REGISTERS, "g.dch": "&REFER(d,g). &MORPHE. &FIN."}
    return faults({**files, "g.opale": GRAMMAR.replace(old, new)})


@pytest.mark.parametrize(
    ("rule", "place", "words"),
    [
        ("x: FINAL.", "FINAL", "FINAL is a function, so it comes after the second '/'"),
        ("x: / n = 1; TCHAINE(0,*,'').", "TCHAINE(0,*,'')", "comes after the second '/'"),
        ("x: /// FINAL.", "FINAL", "comes after the second '/'"),
        ("x: // start.", "start", "complementary rules follow a third '/'"),
        ("x: / start.", "start", "'start' is not an assignment; a rule is written"),
        ("x: w = '/' // n(EC) = 1.", "=", "assignments come before the second '/'"),
        ("x: n = 1; m = 2.", ";", "assignments come after the first '/'"),
        ("x: n = 1, m = 2.", ",", "join conditions with '&'"),
        ("x: /// start / start.", "/", "one too many"),
        ("x: /// start; x.", ";", "write ',' between two complementary rules"),
        ("x: // FINAL NUL.", "// FINAL NUL", "write ';' before NUL"),
        ("x: // TCHAINE(0,*,'') NUL.", "NUL", "write ';' before NUL"),
        ("x: n = 1 // just this\n.", "// just this", "a comment is written between"),
        ("x: / w(link(EC)) = 'a'.", "w(link(EC))", "through a reference here: name it, as in w(EC)"),
        ("x: // FINL.", "FINL", "did you mean 'FINAL'?"),
        ("x: // HALT.", "HALT", "not a function of OPALE; its functions are ART,"),
        ("x: // FINAL(1).", "FINAL(1)", "with nothing after it"),
        ("x: // TCHAINE(CC,0,*,'').", "TCHAINE(CC,0,*,'')", "written TCHAINE(origin,old,new)"),
        ("x: // TCHAINE(0,1,'').", "1", "with a star: *1"),
        ("x: // TCHAINE(*,'a','').", "*", "an origin is a position or a character"),
        ("x: // TCHAINE(0,*,CD).", "CD", "read as CHAINE(CD)"),
        ("x: / w = CA.", "CA", "read as CHAINE(CA)"),
        ("x: / lemma = CA.", "CA", "read as CHAINE(CA)"),
        ("x: CC = ''.", "CC", "read as CHAINE(CC)"),
        ("x: / w = w(CA).", "CA", "read as CHAINE(CA)"),
        ("x: / CHAINE(CC) = 'a'.", "CHAINE", "TCHAINE changes the string"),
        ("x: / w = CHAINE(CP1).", "CP1", "CHAINE reads CC, CD, CA or CS"),
        ("x: / w = w(EA11).", "EA11", "those of OPALE are EC, ED, EOM, EOC, EA1 to EA10 and EAD1 to EAD10"),
        ("x: / w = w(regg).", "regg", "unknown label or format 'regg'; did you mean 'reg'?"),
        ("x: / w(EA1) = 'a'.", "w(EA1)", "only EC, ED, EOM and EOC can be assigned to"),
        ("x: / EC = ED.", "EC", "EC is a label: name one of its variables"),
        ("x: // ECRFORM(reg).", "reg", "after '&REG-COM.'"),
        ("x: // ECRMESSG(io,'a').", "'a'", "then a variable's"),
        ("x: . x: .", "x", "already exists"),
        ("x: . spare: .", "spare", "no list names the rule 'spare'"),
        ("x: // FINAL", "", "a full stop is missing"),
    ],
)
def test_in_a_rule(rule, place, words):
    assert_one(changed("x: .", rule), place, words)


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("&INIT(start).", "", "&REFER", "the initial rules are missing"),
        ("&INIT(start).", "&INIT(strat).", "strat", "did you mean 'start'?"),
        ("&INIT(start).", "&INIT start.", "start", "write &INIT(rule,rule)."),
        ("&INIT(start).", "INIT(start).", "INIT", "a keyword starts with '&': write &INIT"),
        ("&INIT(start).", "&INIT(start). &INIT(x).", "&INIT", "only one &INIT"),
        ("&CLEX(kind).", "", "(", "put &CLEX(variable) before them"),
        ("&CLEX(kind).", "CLEX(kind).", "CLEX", "write &CLEX"),
        ("&CLEX(kind).", "&CLEX(knd).", "knd", "did you mean 'kind'?"),
        ("&CLEX(kind).", "&CLNEX(kind).", "kind", "needs a NEX variable"),
        ("(one) -> (x).", "one -> x.", "one", "write (value,value) -> (rule,rule)."),
        ("(one) -> (x).", "(one) => (x).", "=>", "expected '->'"),
        ("(one) -> (x).", "(one|two) -> (x).", "one|two", "write ',' between the values"),
        ("&REGLES.", "&REGLES:", ":", "expected a full stop"),
        ("start: .", "start:", "", "a full stop is missing"),
        ("&FIN.", "", "x", "'&FIN.' is missing"),
        ("&FIN.", "&FIN(end).", "end", "unknown rule 'end'"),
    ],
)
def test_around_the_rules(old, new, place, words):
    assert_one(changed(old, new), place, words)


def test_each_part_of_a_rule_reports_its_own_mistake():
    assert [place for place, _ in changed("x: .", "x: aa = 1 / bb = 2 / QQ / dd.")] == [
        "aa",
        "bb",
        "QQ",
        "dd",
    ]
