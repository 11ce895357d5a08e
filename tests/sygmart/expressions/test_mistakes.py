import pytest

from tests.sygmart.expressions.bench import assert_one, faults


def table(*rows):
    return pytest.mark.parametrize(("text", "place", "words"), rows)


@table(
    ("lema = 'a'", "lema", "did you mean 'lemma'?"),
    ("catt = gen", "catt", "unknown variable 'catt'; did you mean 'cat"),
    ("tag = nuon", "nuon", "did you mean 'noun'?"),
    ("tag = n", "n", "not a value of tag"),
    ("tag = 'noun'", "'noun'", "without quotes"),
    ("n = '3'", "'3'", "without quotes"),
    ("w = chat", "chat", "between quotes: 'chat'"),
    ("f = 'a'", "'a'", "not a number"),
    ("n = 99999999999", "99999999999", "not a whole number from"),
    ("twin = 1", "twin", "write left->twin or right->twin"),
    ("left->lemma = 'a'", "left->lemma", "did you mean 'word->lemma'?"),
    ("agr = one", "one", "write agr->subj->one or agr->obj->one"),
    ("both = femm", "femm", "did you mean 'fem'?"),
    ("w = n", "n", "convert it with %ENTCH"),
    ("n = f", "f", "convert it with %FLTENT"),
    ("w = lemma", "lemma", "%CHAINE"),
    ("lemma = w", "w", "%CHAINE(lemma(…))"),
    ("cat = tag", "tag", "%(cat)<-tag"),
    ("both = only", "only", "where an aggregate (both) is expected"),
    ("gen = %(gen)<-s", "%(gen)<-s", "more values"),
    ("cat = n | v", "n | v", "(a = b) | (a = c)"),
    ("w = 'a' + 'b'", "'a' + 'b'", "joined with '||'"),
    ("s > p", "s > p", "'$>' or '@>'"),
    ("cat $>= v", "cat $>= v", "compares sets"),
    ("s = !p", "!p", "'^'"),
    ("^(n = 1)", "^(n = 1)", "negated with '!'"),
    ("n = 1 & m = 2", "=", "its own parentheses"),
    ("(n = 1) & m = 2", "(n = 1) & m = 2", "its own parentheses"),
    ("(n = 1) || (m = 2)", "(n = 1) || (m = 2)", "joined with '|'"),
    ("(n = 1) && (m = 2)", "&&", "write '&'"),
    ("(n = 1) ET (m = 2)", "ET", "write '&'"),
    ("f = 3,5", ",", "with a point"),
    ("n == 1", "==", "write '='"),
    ("n <> 1", "<>", "write '!='"),
    ("n ≥ 1", "≥", "write '>='"),
    ("noun", "noun", "write (tag = noun)"),
    ("n", "n", "compare it"),
    ("larg", "larg", "did you mean 'large'?"),
    ("bump", "bump", "not a condition"),
    ("same(X)", "same(X)", "takes 2 points, not 1"),
    ("w = ‘a’", "‘", "typographic quote"),
    ("w = 'a’", "'", "’ is a typographic quote"),
    ('w = "a"', '"', "single quotes"),
    ("w = 'a", "'", "never closed"),
    ("w = 'aujourd'hui'", "'", "is doubled"),
    ("(w = 'a) & (note = 'b')", "'", "never closed"),
    ("(n = 1", "(", "not closed"),
    ("n = 1)", ")", "closes nothing"),
    ("n = ", "=>", "expected a value"),
    ("n = 1 // the first one\n", "// the first", "between /* and */"),
    ("w(Z) = 'a'", "Z", "the points here are X and Y"),
    ("w(y) = 'a'", "y", "did you mean 'Y'?"),
    ("w(n(X)) = 'a'", "n(X)", "not a reference"),
    ("w(X, 1) = 'a'", "w(X, 1)", "w(point, start, length)"),
    ("n(X, 0, 1) = 1", "n(X, 0, 1)", "only a string"),
    ("w([1]) = 'a'", "[1]", "only in a grammar's heading"),
    ("%CHAÎNE(cat) = 'v'", "%CHAÎNE(cat)", "did you mean '%CHAINE'?"),
    ("%CHAINE(n) = 'v'", "%CHAINE(n)", "EXC, NEX or POT"),
    ("%LGCH(w, Z) = 1", "Z", "expected M"),
    ("%TCHAINE(w) = 'a'", "%TCHAINE(w)", "takes 3 arguments"),
    ("%LGCH[FL](w) = 1", "%LGCH[FL](w)", "takes no conversion"),
    ("%EGALSTR(X, reg)", "reg", "a point of the schema"),
)
def test_mistakes_in_a_condition(text, place, words):
    assert_one(faults(f"r: X(Y) / X: {text} => X."), place, words)


@table(
    ("Z:X", "Z", "the result has no point 'Z'"),
    ("N:X; N:X", "N", "twice"),
    ("N:Z", "Z", "the schema has no point 'Z'"),
    ("N:fixed", "fixed", "write N:#fixed"),
    ("N:#fixd", "fixd", "did you mean 'fixed'?"),
    ("N:(fixed)", "fixed", "X:#fixed"),
    ("X:(n = 1)", "X", "write X:X(…)"),
    ("N = w(X)", "w(X)", "not a reference"),
    ("@X: link(X)(n = 1)", "X", "choose a new name"),
    ("@L: lnk(X)(n = 1) / n(L) = 2", "lnk", "did you mean 'link'?"),
    ("X:X(n = 1, m = 2)", ",", "write ';'"),
    ("X:X(n := 1)", ":=", "write '='"),
    ("X:X(n = m / 2)", "(", "division is written ':-'"),
    ("X:X(n)", "n", "give 'n' a value"),
    ("X:X(large)", "large", "assigns nothing"),
    ("X:X(n(X) = 1)", "n(X)", "write 'n = …'"),
    ("X:X(n(link) = 1)", "n(link)", "after the next '/'"),
    ("X:X(n = n(N))", "N", "its label is not made yet"),
    ("X:X(link = N)", "N", "its label is not made yet"),
    ("X:X(w(0, 1) = 'a')", "w(0, 1)", "assigned whole"),
    ("X:X(n(fixed) = 1)", "n(fixed)", "is a constant"),
    ("X:X(link = fixed)", "fixed", "is a constant"),
    ("X:X(fin = nonfin)", "nonfin", "%(fin)<-nonfin"),
    ("/ n = 1", "n", "say whose 'n'"),
    ("/ n(*) = 1", "*", "names no label here"),
    ("/ bump", "bump", "X:X(bump)"),
)
def test_mistakes_in_labels(text, place, words):
    assert_one(faults(f"r: X => X(N) / {text}."), place, words)


@table(
    ("g = wrd(gen).", "wrd", "did you mean 'word'?"),
    ("g = word(genn).", "genn", "did you mean 'gen'?"),
    ("g = word(gen, w).", "w", "cannot hold the string"),
    ("g = word(gen, gen).", "gen", "already in this aggregate"),
    ("g = word(gen, left->twin).", "left->twin", "not a variable of word"),
    ("g = word(gen). num = word(gen).", "num", "already a variable"),
    ("g = word(gen). &PROC: CDT. p: n = 1. p: n = 2.", "p", "already exists"),
    ("g = word(gen). &PROC: CDT. p(P, P): n(P) = 1.", "P", "listed twice"),
    ("g = word(gen). &PROC: CDT. p(P): n = 1.", "n", "as in n(P)"),
    ("g = word(gen). &PROC: AFCT. p: p.", "p", "unknown procedure"),
    ("g = word(gen). &PROC: AFCT. p(P): n(P) = 1.", "n(P)", "only the label being made"),
    ("g = word(gen). &PROC: AFCT. p(P): n = n(#).", "#", "with no parameters"),
)
def test_a_mistake_in_the_preamble_spares_the_rules(text, place, words):
    assert_one(faults("r: X / X: g = fem => X.", preamble=text), place, words)


@pytest.mark.filterwarnings("error")
def test_the_callers_of_a_broken_procedure_are_not_blamed():
    found = faults("r: X / X: p => X / X:X(q).", preamble="&PROC: CDT. p: n = . &PROC: AFCT. q: n = .")
    assert [message for _, message in found] == ["expected a value before the full stop"] * 2


def test_every_fault_of_a_rule_is_reported():
    found = faults("r: X / X: (aa = 1) & (bb = 1) => X / X:cc(dd = 1; <ee = 1: ff = 1>) / n(gg) = 1.")
    assert [place for place, _ in found] == ["aa", "bb", "cc", "dd", "ee", "ff", "gg"]
