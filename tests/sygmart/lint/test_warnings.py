import random
import re

import pytest

from sygide.sygmart.lint import network as lint
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices
from tests.support import build, network, problems, read, rules, write

VARIABLES = """DEFINIT d. DECLARE b.
  CHAINE: w. ARITH: n. FLOTTANT: f. EXC: cat(noun,verb,det). NEX: has(x,y,z).
FIN b. FIN d."""


def warned(grammar):
    """Each warning's line and name."""
    found = build(grammar, VARIABLES).diagnostics
    assert not [it.message for it in found if it.is_error]
    return [(it.span.line, name[1]) for it in found if (name := re.search(r"allow (\S+)", it.message))]


@pytest.mark.parametrize(
    ("condition", "never"),
    [
        ("A: (w='a') & (w='b')", True),
        ("A: (w='a') | (w='b')", False),
        ("A: (w='a') & (w!='a')", True),
        ("A: (cat=noun) & ((cat=verb) | (cat=det))", True),
        ("A: (w='a') | (cat=noun) & (cat=verb)", True),
        ("A: (n>3) & (4>n)", True),
        ("A: (f>3) & (4>f)", False),
        ("A: (has@>=x|y) & (has!$>=x)", True),
        ("A: (has@>=x) & (has@>=y)", False),
        ("A: (has=x) & (has@>=y)", True),
        ("A: w='a'; B: w='b'", False),
        ("A: w='a' / w(A)='b'", True),
        ("/ (n(A)<n(B)) & (n(B)<n(A))", True),
        ("/ w(A)!=w(A)", True),
        ("A: is_noun & (cat=verb)", True),
        ("A: !is_noun & (cat=noun)", False),
    ],
)
def test_a_condition_that_is_never_true(condition, never):
    grammar = rules(f'r: A(B) / {condition} => ".', preamble="&PROC: CDT. is_noun: (cat=noun) & (n=1).")
    assert warned(grammar) == [(3, "never-true")] * never


def test_the_conditions_of_arcs_and_subgrammars():
    text = "&ENTREE: g.\n&SGRM: (n=1) & (n=2). r: A => A. &FGRM.\n--> g: A / A: (n<1) & (n>1).\n--> %STOP."
    assert warned(network(text)) == [(3, "never-true"), (4, "never-true")]


@pytest.mark.parametrize(("ending", "functions"), [("opale", ""), ("agate", " / HALT")])
def test_the_conditions_of_transducers(ending, functions):
    def found(condition):
        text = f"&REFER(d,t). &INIT(r).\nr: {condition} / n=1{functions}.\n&FIN."
        return [it for it in problems(None, VARIABLES, {f"t.{ending}": text}) if "never true" in it]

    assert found("(cat=noun) & (cat(EC)=verb)")[0].startswith(f"t.{ending}:2:4: warning")
    assert not found("(cat=noun) & (cat(ED)=verb)")


@pytest.mark.parametrize(
    ("first", "second", "mode", "hidden"),
    [
        ("a: X / X: cat=noun", "b: Y / Y: (cat=noun) & (n=1)", "U", True),
        ("a: X / X: (cat=noun) & (n=1)", "b: Y / Y: cat=noun", "U", False),
        ("a: X / X: cat=noun", "b: Y / Y: cat=noun", "E", False),
        ("a$HLT(a): X / X: cat=noun", "b: Y / Y: cat=noun", "U(2)", False),
        ("a: X(Y) / Y: n>1", "b: P(Q,*,R) / R: n>5", "U", True),
        ("a: X(Y,*) / Y: n>1", "b: P(Q) / Q: n>5", "U", False),
        ("a: X / X: n>1", "b: P(Q) / Q: n>5", "U", False),
        ("a: *(X)", "b: Y", "U", False),
        ("a: X?(Y)", "b: X(Y)", "U", True),
        ("a: X(Y)", "b: X?(Y) / Y: n=1", "U", False),
    ],
)
def test_a_shadowed_rule(first, second, mode, hidden):
    assert warned(rules(f'{first} => ".\n{second} => ".', mode)) == [(4, "shadowed")] * hidden


@pytest.mark.parametrize(
    ("text", "loops"),
    [
        ("r: A(B,C) => A(C,B).", True),
        ("r: A(B,C) // n(B)>n(C) => A(C,B).", False),
        ("r: N / N: cat=noun => G(N) / G:(w='NP').", True),
        ("r(*(*);G(G)): N / N: cat=noun => G(N) / G:(w='NP').", False),
        ("r$HLT(r): N / N: cat=noun => G(N) / G:(w='NP').", False),
        ("r: X / X: w='a' => X / X:X(n=1).", True),
        ("r: X / X: w='a' => X / X:X(w='b').", False),
        ("r: X / X: n<5 => X / X:X(n=n+1).", False),
        ("r: X / X: n<5 => X / X:X(n=2).", True),
        ("r: X(*) / X: w='a' => X(Y).", False),
        ("r: X(Y) => X.", False),
        ("first: X / X: n=1 => X / X:X(w='b'; n=2). r: X / X: w='a' => X / X:X(n=1).", False),
    ],
)
def test_a_rule_that_matches_its_own_result(text, loops):
    assert warned(rules(text, "I")) == [(3, "loop")] * loops
    assert warned(rules(text, "U")) == []


@pytest.mark.parametrize(
    ("body", "name"),
    [
        ("0(1) => Y(1) / Y:0", "lost-children"),
        ("0(1) => Y(*0*,1) / Y:0", None),
        ("0(*,1,*) => Y(1) / Y:0", None),
        ("X(Y) => X", None),
        ("X(Y) => Y", None),
        ("X(Y,Z) => T(Y) / T:X", None),
        ("NP(A,B) => Np(B,A)", "lost-label"),
        ("NP(A,B) => G(B,A) / G:(w='g')", None),
        ("NP(A) => NP(G(A))", None),
    ],
)
def test_what_a_result_loses(body, name):
    assert warned(rules(f"r: {body}.")) == ([(3, name)] if name else [])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("&ENTREE: a. --> %STOP.\n&GRAM: b. --> %STOP.", [(3, "unreachable")]),
        ("&ENTREE: a. --> %STOP. --> b.\n&GRAM: b. --> %STOP.", [(3, "unreachable")]),
        ("&ENTREE: a. r$TRF(b): X => X. --> %STOP.\n&GRAM: b. --> %STOP.", []),
        ("&GRAM: library. r: X => X.\n&ENTREE: a. r. --> %STOP.", []),
        ("&ENTREE: a. --> b.\n&GRAM: b. --> a: X(Y). --> %NUL.", [(2, "no-stop")]),
        ("&ENTREE: a. --> b. --> %STOP.\n&GRAM: b. --> %NUL.", []),
        ("&ENTREE: a. --> %STOP/b.\n&GRAM: b. --> %NUL.", [(3, "no-stop")]),
    ],
)
def test_paths_through_the_network(text, expected):
    assert warned(network(text)) == expected


def test_a_comment_silences_one_warning_of_one_rule():
    text = "a: 0(1) / 1: n={} => Y(1) / Y:0."
    assert warned(rules(f"{text.format(1)} /* allow lost-children */\nb{text.format(2)}")) == [
        (4, "lost-children")
    ]
    assert warned(rules(f"/* allow loop, lost-children */\n{text.format(1)}")) == []
    assert warned(rules(f"{text.format(1)} /* allow loop */")) == [(3, "lost-children")]


def test_only_a_changed_statement_is_judged_again(tmp_path, monkeypatch):
    judged, judge = [], lint.demands_of
    monkeypatch.setattr(lint, "demands_of", lambda *it: judged.append(it) or judge(*it))
    builder, kept = Builder(tmp_path), "a: X / X: (n=1) & (n=2) => X."
    for opening, line in (("b: X / X: n=3 => X.", 3), ("b: X / X: n=4 => X.\n", 4)):
        write(tmp_path, {"v.var": VARIABLES, "g.telesi": rules(f"{opening} {kept}")})
        assert [it.span.line for it in builder.build().diagnostics] == [line]
    assert len(judged) == 4  # the arc, a, and each b


def test_a_rule_called_shadowed_or_never_true_never_applies():
    chance = random.Random(4)
    shapes = ["A", "A(B)", "A(B,C)", "A(B,*,C)", "A(*,B)", "A?(B)", "A(B-C)", "A,B", "*(A(B))", "A(B,%C)"]

    def rule(name):
        shape = chance.choice(shapes)
        points = re.findall("[ABC]", shape)
        tests = [
            f"(n({chance.choice(points)}){chance.choice(['=', '!=', '<', '>='])}{chance.choice('012')})"
            for _ in range(chance.randint(0, 2))
        ]
        return f'{name}: {shape} {"// " * bool(tests)}{"&".join(tests)} => ".'

    def tree(depth):
        children = [tree(depth - 1) for _ in range(chance.randint(0, 3) * bool(depth))]
        return f"({chance.choice('012')} {' '.join(children)})"

    flagged = 0
    for _ in range(60):
        built = build(rules("\n".join(map(rule, "pqrs"))), VARIABLES)
        lines = {it.span.line for it in built.diagnostics}
        pipeline = built.pipeline(Choices("n"))
        for _ in range(20):
            pipeline.run(read(pipeline, tree(2)))
        assert not [it.name for it, count in pipeline.counts() if count and it.span.line in lines]
        flagged += len(lines)
    assert flagged > 20
