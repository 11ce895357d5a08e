import pytest

from tests.support import build, rules, run
from tests.sygmart.expressions.bench import assert_one, marked


def block(text):
    return f"DEFINIT d.\nDECLARE b.\n{text}\nFIN b.\nFIN d.\n"


@pytest.mark.parametrize(
    "name",
    ["POT", "INF", "K", "MODE", "FIN", "DICT", "REFER", "CHAINE", "L", "род", "लिंग", "品詞", "1er", "a_b"],
)
def test_any_word_names_a_variable_or_a_value(name):
    variables = block(f"CHAINE: w. NEX: {name}({name}2, x); other({name}, y).")
    text = (
        f"r: X / X: {name} = 0 => X / X:X({name} = {name}2; other = {name} | y) / w(X) = %CHAINE({name}(X))."
    )
    assert run(rules(text), "(r)", variables) == f"({name}2)"


def test_accents_and_case_do_not_matter():
    variables = "definit D. dcl É. chaine: w. exc: cate\u0301gorie(déterminé). fin e\u0301. fin."
    text = "r: X => X / X:X(CATÉGORIE = de\u0301termine\u0301; w = %CHAINE(é->catégorie))."
    assert run(rules(text), "(r)", variables) == "(déterminé)"


def test_a_block_is_shared_and_values_are_borrowed():
    variables = """
        DEFINIT first. DECLARE b. NEX: agr(gen(m, f), num(sg, pl)). CHAINE: w. FIN b. FIN first.
        DEFINIT d. DCL b REFER first. DCL c. NEX: count(first->b->agr->num). FIN c. FIN d.
    """
    text = "r: X => X / X:X(agr = f | pl; count = num; <count = num: w = %CHAINE(count)>)."
    assert run(rules(text), "(r)", variables) == "(pl)"
    definitions = build(rules(text), variables).application.universe.definitions
    assert [it.name for it in definitions.get("d").variables] == ["agr", "w", "count"]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("CHAÎNE: w.", "CHAÎNE", "did you mean 'CHAINE'?"),
        ("TEXT_: w.", "TEXT_", "unknown type"),
        ("EXC cat(a, b).", "EXC", "a ':' is missing"),
        ("CHAINE: w\nARITH: n.", "", "a full stop is missing"),
        ("CHAINE: w /* word */\nARITH: n.", " ", "a full stop is missing"),
        ("CHAINE: w..", ".", "ends nothing"),
        ("ARITH: a\n b.", "b", "';'"),
        ("ARITH: a, b.", ",", "';'"),
        ("ARITH: a; a.", "a", "declared twice"),
        ("ARITH: 12.", "12", "a number cannot name"),
        ("ARITH: a(x, y).", "a", "only EXC and NEX"),
        ("EXC: a.", "a", "list the values"),
        ("EXC: a('x', 'y').", "a", "without quotes"),
        ("EXC: a(x, y.", "(", "not closed"),
        ("EXC: a(x, x).", "x", "listed twice"),
        ("EXC: a(0, 1).", "0", "null value"),
        ("EXC: a(proper-noun).", "-", "use '_'"),
        ("EXC: a(%d->b->a).", "a", "from itself"),
        ("EXC: a(p(%d->b->a)).", "a", "from itself"),
        ("EXC: a(%b->c).", "b", "in full"),
        ("NEX: case(x). EXC: a(%d->b->case).", "case", "is NEX, not EXC"),
        ("NEX: case(x); a(%d->b->cas).", "cas", "did you mean 'case'?"),
        ("CHAINE: w. // l'eau. etc", "// l'eau. etc", "between /* and */"),
        ("# words\nCHAINE: w.", "# words", "between /* and */"),
        ("ARITH: a; // first\n b.", "//", "between /* and */"),
        ("CHAINE: w. /* word", "/*", "never closed"),
        ("CHAINE: w\u200b.", "\u200b", "U+200B"),
    ],
)
def test_mistakes_in_a_declaration(text, place, words):
    assert_one(marked(variables=block(text)), place, words)


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("DEFINIT d.", "DEFINI d.", "DEFINI", "did you mean 'DEFINIT'?"),
        ("DEFINIT d.", "DEFINIT d", "d", "a full stop is missing"),
        ("DEFINIT d.", "DEFINIT: d.", "DEFINIT", "with no ':'"),
        ("DECLARE b.", "DÉCLARE b.", "DÉCLARE", "did you mean 'DECLARE'?"),
        ("DECLARE b.", "DECLARE b", "", "a full stop is missing"),
        ("DECLARE b.", "DECLARE.", "DECLARE", "needs a name"),
        ("DECLARE b.", "DECLARE my block.", "block", "a name is one word"),
        ("DECLARE b.", "", "CHAINE", "between 'DECLARE name.'"),
        ("FIN b.", "FIN b", "b", "a full stop is missing"),
        ("FIN b.", "FIN c.", "c", "expected 'FIN b.'"),
        ("FIN b.", "END b.", "END", "expected DEFINIT, DECLARE, FIN"),
        ("FIN b.", "", "b", "'FIN b.' is missing"),
        ("FIN d.", "", "d", "'FIN d.' is missing"),
        ("FIN d.", "FIN d. FIN d.", "d", "closes nothing"),
        ("FIN d.", "FIN d. DEFINIT d. FIN d.", "d", "already exists"),
        ("FIN d.", "FIN d. DEFINIT e. DCL b. FIN b. FIN e.", "b", "DECLARE b REFER d."),
        ("FIN d.", "FIN d. DEFINIT e. DCL b REFER dd. FIN e.", "dd", "did you mean 'd'?"),
        ("FIN d.", "FIN d. DEFINIT e. DCL b REFER. FIN e.", "REFER", "needs the name"),
    ],
)
def test_a_mistake_in_the_outline_gives_one_message(old, new, place, words):
    assert_one(marked(variables=block("CHAINE: w.\nARITH: n.").replace(old, new)), place, words)


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("one: n = 1.", "one", "must start with '&REFER"),
        ("&REFER(dd). one: n = 1.", "dd", "unknown definition"),
        ("&REFER(d). &CONSTANTE. one: n = 1.", "&CONSTANTE", "did you mean '&CONSTANTES'?"),
        ("&REFER(d). one: n = 1. one: n = 2.", "one", "already exists"),
        ("&REFER(d). two: n = 1\none: n = 2.", "", "a full stop is missing"),
        ("&REFER(d). one: n = n(two). two: n = 1.", "two", "unknown point or format"),
        ("&REFER(d). one: n = 1 :- 0.", "one", "division by zero"),
        ("&REFER(d). one: n = %NBDIM.", "%NBDIM", "only in a TELESI grammar"),
        ("&REFER(d). two: . one: link = two.", "one", "only by a rule"),
        ("&REFER(d). two: . one: link(two) = two.", "one", "only by a rule"),
        ("&REFER(d).\n// the first\none: n = 1.", "// the first", "between /* and */"),
    ],
)
def test_a_mistake_in_a_format_spares_its_users(text, place, words):
    assert_one(marked(rules("r: X => X / X:#one."), files={"f.fmt": text}), place, words)
