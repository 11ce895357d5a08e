from pathlib import Path

import pytest

from tests.support import write

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
GAPS = "S -> NP S/NP | NP VP\nS/?x -> NP VP/?x\nVP -> V NP\nVP/?x -> V NP/?x\nNP/NP ->\nNP -> 'n'\nV -> 'v'"


@pytest.fixture
def ask(call):
    def ask(grammar, sentence="w", line="run . in.txt --to count", name="g.fcfg"):
        write(".", {name: grammar, "in.txt": sentence})
        return call(line)

    return ask


def meeting(asked, given):
    return f"S -> A{asked}\nA{given} -> 'w'"


@pytest.mark.parametrize(
    ("grammar", "sentence", "count"),
    [
        (meeting("[+f]", "[f=True]"), "w", 1),
        (meeting("[+f]", "[-f, ]"), "w", 0),
        (meeting("[f=sg]", "[f='sg']"), "w", 1),
        (meeting("[f=3]", "[f='3']"), "w", 0),
        (meeting("[f=-3, g=7]", "[ f = -3 , g=007]"), "w", 1),
        (meeting("[f=None]", "[f=a]"), "w", 0),
        (meeting("[f='a, ]|']", '[f="a, ]|"]'), "w", 1),
        (meeting("[f=?x, g=?x]", "[f=a, g=b]"), "w", 0),
        (meeting("[f=np[+plu]]", "[f=[per=3]]"), "w", 1),
        (meeting("[f=np[+plu]]", "[f=vp[+plu]]"), "w", 0),
        (meeting("[f=[]]", "[f=a]"), "w", 0),
        (meeting("[f=[]]", "[f=np[]]"), "w", 1),
        (meeting("[f=(1)[], g->(1)]", "[f=[n=a], g=[n=b]]"), "w", 0),
        (meeting("[f=(1)[], g->(1)]", "[f=[n=a], g=[m=b]]"), "w", 1),
        (meeting("[f=[a, ?x], g=?x]", "[f=[a, b], g=b]"), "w", 1),
        (meeting("[f=[a, b]]", "[f=[a]]"), "w", 0),
        (meeting("[f={a, b}]", "[f={b,a}]"), "w", 1),
        (meeting("[f=(a, b)]", "[f=(b, a)]"), "w", 0),
        (meeting("", "/B"), "w", 0),
        (meeting("/?x", ""), "w", 0),
        (meeting("[*slash*=B]", "/B[+f]"), "w", 1),
        (meeting("[f=np[]]", "[f=np[]/B]"), "w", 0),
        (GAPS, "n n v", 1),
        (GAPS, "n v", 0),
        ("% start S[+f]\nS[-f] -> 'w'\nS[+f] -> 'w'\nS -> 'w'", "w", 2),
        ("S[+f] -> 'v'\nS[-f] -> 'w'", "w", 0),
        ("# c\r\nS -> A \\\r\n  A | \\\r\n A\r\nA -> 'w' |\r\n", "w", 3),
        ("S[a=b, c=d] -> 'w' | 'w'\nS[c=d,a='b'] -> \"w\"", "w", 1),
        ("S -> A[f=?x] B | A[f=a] B\nA[f=a] -> 'w'\nB -> 'w'", "w w", 1),
        ("S -> A[f=?x] B | A[f=a] B\nA -> 'w'\nB -> 'w'", "w w", 2),
        ("S -> A | A[f=a]\nA[f=a] -> 'w'", "w", 2),
        ("S -> A[f=?x] | A[f=?y]\nA -> 'w'", "w", 2),
        ("S -> S A | B E\nA -> 'v'\nB -> 'w'\nE ->", "w v", 1),
    ],
)
def test_counts(ask, grammar, sentence, count):
    assert ask(grammar, sentence)[1] == f"{count}\n"


def test_plain_grammars_have_wider_names(ask):
    grammar = "%start S^<top>\nS/NP -> 'w'\nS^<top> -> S^<top> S^<top> | S/NP"
    assert ask(grammar, "w w w w", name="g.cfg")[1:] == ("5\n", "")


def test_only_what_has_a_slash_somewhere_shows_one(ask):
    grammar = "S[+f, g=np[n=3]] -> A\nA -> 'w'\nA/B -> 'w'"
    assert ask(grammar, line="run . in.txt --to paths")[1].split("\n")[:4] == [
        "f = +",
        "g.*type* = np",
        "g.n = 3",
        "",
    ]


def test_a_clash_points_at_the_features(ask):
    told = ask("S -> A[n=?n] A[n=?n]\nA[n=sg] -> 'v'\nA[+f, n=pl] -> 'w'", "v w", "why . in.txt")[1]
    assert "sg is set by n=sg, in A -> v  (g.fcfg:2:3)" in told
    assert "pl is set by n=pl, in A -> w  (g.fcfg:3:7)" in told


def test_a_sentence_that_does_not_fit_the_start_category_is_explained(ask):
    assert "S.f is -, but it must be +" in ask("%start S[+f]\nS[-f] -> 'w'", line="why . in.txt")[1]


def test_semantic_values_get_one_warning(ask):
    _, out, err = ask(
        "S[s=<?a(?b)>] -> A[s=?a] A[s=?a]\nA[s=<\\x.(p(x) -> q(x))>] -> 'v'\nA[s=(?x + y)] -> 'w'", "v w"
    )
    assert out == "1\n"
    assert err.count("not evaluated") == 1
    assert err.startswith("g.fcfg:1:3: warning")


FAULTS = [
    ("S A", 3, "expected ->"),
    ("S", 1, "expected -> after this symbol"),
    ("-> A", 1, "expected a rule"),
    ("S -> 'w", 6, "this quotation mark is never closed"),
    ("S -> A[f=a", 7, "this bracket is never closed"),
    ("S -> A[f=a g=b]", 12, "expected a comma or ']'"),
    ("S -> A[f=a, f=b]", 13, "the feature 'f' is given twice"),
    ("S -> A[f=]", 10, "expected a value"),
    ("S -> A[f->(1)]", 12, "no structure before it"),
    ("S -> A[f=(1)[g->(1)]]", 14, "this would put a structure inside itself"),
    ("S -> ?x[f=a]", 6, "expected the name of a category"),
    ("S -> A/", 8, "expected a category after the slash"),
    ("S -> A # c", 8, "a comment needs a line of its own"),
    ("%begin S", 1, "expected %start"),
    ("S -> A" + "[f=" * 5000, 310, "this structure is over 100 deep"),
]


def test_each_faulty_line_has_its_own_error(ask):
    status, _, err = ask("\n".join(line for line, _, _ in FAULTS))
    assert status == 1
    for number, (_, column, message) in enumerate(FAULTS, 1):
        assert f"g.fcfg:{number}:{column}: error: {message}" in err


@pytest.mark.skipif(not DATA.is_dir(), reason="NLTK's own grammars are not part of the project")
@pytest.mark.parametrize(
    ("counts", "entry", "size"),
    [
        *((f"nltk-grammars/{it}.counts", it, 10) for it in ("feat0", "feat1", "german")),
        ("commandtalk/commandtalk_sentences.txt", "commandtalk", 162),
    ],
)
def test_published_counts(call, counts, entry, size):
    cases = [
        line.split(":") for line in (DATA / counts).read_text("latin-1").splitlines() if line[:1].isdigit()
    ]
    write(".", {"in.txt": "\n".join(sentence for _, sentence in cases)})
    out = call(f"run {(DATA / counts).parent} in.txt --to count --entry {entry}")[1]
    assert len(cases) == size
    assert out.split() == [count.strip() for count, _ in cases]
