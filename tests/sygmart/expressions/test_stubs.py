import pytest

from tests.sygmart.expressions.bench import faults


@pytest.mark.parametrize(("preamble", "use"), [
    ("both = word(gen, num.", "both = masc | sg"),
    ("both = word(cat lemma).", "word->both = v | 'be'"),
    ("both word(agr).", "<both(A) @>= one: both = both(A)>"),
    ("both = word(cat, nothing).", "both = v"),
    ("&PROC: AFCT. p(): n = .", "p; p()"),
    ("&PROC: AFCT. p(P, /* x, y: */ Q): n = .", "p(A, X)"),
    ("&PROC: CDT. p( ): n = .", "<p: n = 1>"),
])  # fmt: skip
def test_a_faulty_declaration_is_not_blamed_on_its_users(preamble, use):
    assert len(faults(f"r: X(A) => X(A) / X:X({use}).", preamble)) == 1
