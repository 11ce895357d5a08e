import pytest

from tests.support import rules, run
from tests.sygmart.expressions.bench import assert_one, marked
from tests.sygmart.expressions.vector_bench import VARIABLES

USER = rules("r: X(*) => X / X:X(w = %CHAINE(%VECTEUR(LIN: m, v(ones), DOUBLE), DOUBLE)).")


def formats(text):
    return {"f.fmt": f"&REFER(d).\n{text}\nones: v = %VECTEUR(9, 1, DOUBLE).\n"}


@pytest.mark.parametrize(("text", "sums"), [
    ("&matrice: m(arith, 3) - > (arith).\n 1: 1, /* . */ 2.\n 2:-5, +1, 7.\n&finmat.", "-4,3,7"),
    ("&MATRICE: m(DOUBLE,2)->(DOUBLE).\n: '1e2', 0.5.\nthe word 'b': '-.25'.\n&FINMAT.", "99.75,0.5"),
    ("&MATRICE: m(DOUBLE,4)->(DOUBLE,NORM). : '1e308','1e308','1e308','1e308'. &FINMAT.", "0.5,0.5,0.5,0.5"),
    ("&MATRICE: m(ARITH,2)->(ARITH). &FINMAT.", "0,0"),
])  # fmt: skip
def test_rows(text, sums):
    assert run(USER, "(r a)", VARIABLES, formats(text)) == f"(r {sums})"


HEADING = "&MATRICE: m(ARITH,2)->(ARITH)."


@pytest.mark.parametrize(("text", "place", "words"), [
    (f"{HEADING} : 1,2,3. &FINMAT.", "3", "has 2 elements, not 3"),
    (f"{HEADING} : 1,2.5. &FINMAT.", "2.5", "not a whole number"),
    (f"{HEADING} : 1 2. &FINMAT.", "2", "expected ','"),
    (f"{HEADING} : 1,,2. &FINMAT.", ",", "expected a number"),
    (f"{HEADING} 1,2. &FINMAT.", "1", "starts with ':'"),
    (f"{HEADING}\n1: 1,2\n2: 3.\n&FINMAT.", "", "a full stop is missing"),
    (f"{HEADING} : 1.", "&MATRICE", "'&FINMAT.' is missing"),
    (f"{HEADING} : 1. &FINMA.", "&FINMA", "did you mean '&FINMAT'"),
    (f"{HEADING} &FINMAT. &FINMAT.", "&FINMAT", "closes no"),
    (f"{HEADING} &FINMAT. 1: 2. 2: 3.", "1", "belongs between"),
    (f"{HEADING} &FINMAT. {HEADING} &FINMAT.", "m", "already exists"),
    ("&MATRIX: m(ARITH,2)->(ARITH). 1: 1. &FINMAT.", "&MATRIX", "did you mean '&MATRICE'"),
    ("&MATRICE: m(ARITH,2). 1: 1. &FINMAT.", ".", "expected '->'"),
    ("&MATRICE: m(INT,2)->(ARITH). &FINMAT.", "INT", "ARITH, ARITHL"),
    ("&MATRICE: m(ARITH,0)->(ARITH). &FINMAT.", "0", "a row has from 1"),
    ("&MATRICE: m(ARITH,1000000)->(ARITH)." + " : 1." * 11 + " &FINMAT.", "1000000", "at most"),
    ("&MATRICE: m(ARITH,2)->(ARITH,NORM). &FINMAT.", "ARITH", "FLOTTANT or DOUBLE"),
    ("&MATRICE: m(ARITH,2)->(DOUBLE,UNIT). &FINMAT.", "UNIT", "expected NORM"),
    ("&MATRICE: m(ARITHL,2)->(ARITH). : 1,70000. &FINMAT.", "1,70000", "outside the range"),
    (f"{HEADING} &FINMAT. bad: %OPERATIONV(/, v, %N(1), 0, ARITH).", "bad", "division by zero"),
])  # fmt: skip
def test_a_mistake_is_one_error(text, place, words):
    assert_one(marked(USER, VARIABLES, formats(text)), place, words)
