from random import Random

import pytest

from sygide.cli.main import main
from sygide.core.answers import Question
from sygide.core.diagnostics import SygideError
from sygide.core.source import Source
from sygide.debug.query import Query
from sygide.debug.why.inquiry import why_not
from sygide.debug.why.replay import Replay
from tests.support import VARIABLES, build, network, read, rules, write
from tests.sygmart.telesi import naive
from tests.sygmart.telesi.generators import bracketed, random_pattern, random_tree

MARK = "=> \" / X:X(w='hit')."


def ask(grammar, text, files=None, variables=VARIABLES, **question):
    built = build(grammar, variables, files)
    pipeline = built.pipeline()
    (unit,) = pipeline.input_format("input", text).units(Source("input", text))
    rule = next(rule for rule in built.rules if rule.name == "r")
    return why_not(Replay(pipeline, unit), Question(rule, **question))


def told(answer):
    return " | ".join([answer.headline, *(line.text for line in answer.lines)])


@pytest.mark.parametrize(
    ("schema", "tree", "reason"),
    [
        (
            "X(A,B) / X: w='p'; A: w='k'",
            "(s (p k) (q y z))",
            "the point B is missing: point 2 'p' has no child left",
        ),
        ("X(A,*,B) / A: w='k'; B: w='m'", "(s (p k z m) (q y m))", "a star is broken: point 4 'z' follows A"),
        ("X(*,A) / A: w='k'", "(p z k)", "a star is broken: point 2 'z' comes first"),
        ("X(*) / X: w='p'", "(s (p z))", "a star is broken: point 3 'z' is under X"),
        (
            "X(A,B) / A: w='k'; B: w='m'",
            "(p m k)",
            "the order is broken: A, point 3 'k', comes after B, point 2 'm'",
        ),
        ("X / X: w='otter'", "(s heron oter pike)", "at X, point 3 'oter': w='otter' fails: w is 'oter'"),
        ("X(A,B) / X: w='p' / w(A)=w(B)", "(s (p k m))", "w(A)=w(B) fails: w(A) is 'k' and w(B) is 'm'"),
        ("X(A) / X: w='s'; A: w='k'", "(s (p k))", "A, point 3 'k', is not a child of X but lies deeper"),
        ("*(X) / X: w='p'", "(s p)", "X, point 2 'p', is not the root"),
        ("X(A,B) / A: w='k'; A$: w='y'; B: w='m'", "(p k y z m)", "in the list right of A, at point 4 'z'"),
        (
            "X(A,B-C) / A: w='k'; B: w='m'; C: w='z'",
            "(p k z m)",
            "the blocks joined by '-' are mixed together",
        ),
        ("X / X: (w='p') & counted", "(s p)", "counted fails, since n>0 fails: n is 0"),
        ("X,*,B / X: w='k'; B: w='m'", "(p k z m)", "a star is broken: point 3 'z' follows X"),
    ],
)
def test_the_nearest_miss(schema, tree, reason):
    answer = ask(rules(f"r: {schema} {MARK}", preamble="&PROC: CDT. counted: n>0."), tree)
    (line,) = answer.lines
    assert reason in line.text
    assert line.span.line == 3


def test_the_miss_is_marked_on_the_tree_and_placed_in_the_rule():
    answer = ask(rules(f"  r: X(A,B)\n / A: w='k'; B: w='m' {MARK}"), "(s (p k n))")
    assert [(it.point, it.title) for it in answer.spots] == [(1, "►X"), (2, "►A"), (3, "✗B")]
    assert (answer.lines[0].span.line, answer.lines[0].span.column) == (4, 17)


ONE, TWO = "&ENTREE: one(U).", "&GRAM: two(U)."
K = f"X / X: w='k' {MARK}"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (
            f"{ONE} top: *(X) {MARK} r: {K}",
            "rule top, which comes first, took the place, at point 1 'p', above this match",
        ),
        (
            f"{ONE} s: X / X: w='k' => N. r: {K}",
            "at point 2 'k', which both want | Mode U allows no further pass",
        ),
        (
            f"&ENTREE: one(I). s$HLT(r): X / X: w='m' => X / X:X(w='z'). r: X / X: w='z' {MARK}",
            "halted in pass 1 by the $HLT or the active-rule control of rule s",
        ),
        (
            f"&ENTREE: one(I). s(*(*);X(X)): X / X: w='m' => X / X:X(w='z'). r: X / X: w='z' {MARK}",
            "point 3 'z' is blocked, with all below it, by rule s",
        ),
        (
            f"{ONE} s: X / X: w='m' => X / X:X(w='z'). r: X / X: w='z' {MARK}",
            "has made all the passes that mode U allows",
        ),
        (f"{ONE} &SGRM: w='q'. r: {K} &FGRM.", "its sub-grammar is not chosen: w='q' fails: w is 'p'"),
        (
            f"{ONE} &SGRM: . s: X / X: w='y' => N. &FGRM. &SGRM: . r: {K} &FGRM.",
            "an earlier one, at line 2, holds too",
        ),
        (
            f"{ONE} c(two(s);X): *(X) => X. --> %STOP. {TWO} s: X / X: w='y' => N. r: {K}",
            "lists its rules, and leaves this one out",
        ),
        (
            f'{ONE} c(two;Y): *(X(Y)) => ". --> %STOP. {TWO} r: {K}',
            "It matches outside the subtree that two was called on",
        ),
        (
            f"{ONE} --> two: X / X: w='y'. --> %STOP. {TWO} r: {K}",
            "never reached | The arc one --> two was not taken: it was refused: its schema is absent",
        ),
        (f"{ONE} --> %STOP. --> two. {TWO} r: {K}", "the arc to %STOP was taken first"),
        (f"{ONE} --> %STOP. {TWO} r: {K}", "No arc or call leads to it"),
        (
            f"{ONE} s: {K} --> two. {TWO} r: {K}",
            "It would have matched earlier, in pass 1 of one, before rule s changed those points",
        ),
        (f"{ONE} r: X / X: w='hit' => N. --> two. {TWO} s: {K}", "It would match later"),
        (
            f"{ONE} --> two. --> %STOP. {TWO} r: {K} --> %NUL.",
            "it did apply, 1 time | first in pass 1 of two | But that was undone",
        ),
        (
            f"{ONE} s: [2]: X(*) => X / X:!X. --> two. {TWO} r: [1]: X(*) [2]: X(*) => [1]: N.",
            "X must be one label in dimensions 1 and 2",
        ),
    ],
)
def test_what_stands_in_the_way(text, reason):
    assert reason in told(ask(network(f"{text} --> %STOP."), "(p k m)"))


def test_a_point_and_a_pass_narrow_the_question():
    grammar = rules("r: P(X) / X: w='k' => P(N) / N:(w='n').", "E")
    assert "it did apply there" in told(ask(grammar, "(p k k)", point=(0, 2)))
    assert "a better match of the same rule took the place" in told(ask(grammar, "(p k k)", point=(0, 1)))
    assert "it is spent" in told(ask(grammar, "(p k k)", pass_number=2))
    with pytest.raises(SygideError, match="there is no point 9"):
        ask(grammar, "(p k k)", point=(0, 8))


def test_there_is_always_an_answer_and_it_agrees_with_the_matcher():
    for seed in range(120):
        random = Random(seed)
        pattern, tree = random_pattern(random), random_tree(random, random.randint(2, 9))
        grammar, applies = rules(f'r: {pattern.text()} => ".'), bool(naive.one_pass(tree, [pattern]))
        answer = ask(grammar, bracketed(tree))
        assert answer.headline.startswith("it did apply" if applies else "its schema does not match"), seed
        assert answer.lines and answer.spots
        at_root = ask(grammar, bracketed(tree), point=(0, 0))
        assert at_root.lines and (applies or at_root.headline.startswith("its schema does not match")), seed


WORDS = "DEFINIT d. DECLARE b. CHAINE: w. EXC: kind(stem,ending,other). FIN b. FIN d."


@pytest.mark.parametrize(
    ("addressing", "rule", "reason"),
    [
        (
            "(stem) -> (r).",
            "r: w(ED)='x'.",
            "its condition never held | on 'cats': w(ED)='x' fails: w(ED) is 'cat'",
        ),
        (
            "(other) -> (r).",
            "r: .",
            "addressed by entries with kind = other. | on 'cats': segment 'cat' read, with kind = stem",
        ),
        ("(stem) -> (r).", "r: .", "never led to a solution | then, on 'cats': dead end"),
        ("(other) -> (s).", "r: . s: /// r.", "a complementary rule of s, which never applied"),
        ("(stem,ending) -> (r).", "r: .", "it did apply, 2 times"),
    ],
)
def test_a_transducer_s_rule(addressing, rule, reason):
    files = {
        "m.dch": "&REFER(d,m). &MORPHE. 'cat': kind=stem; w='cat'. 's': kind=ending.",
        "m.opale": f"&REFER(d,m). &INIT(go). &CLEX(kind). {addressing} &REGLES. go: . {rule} &FIN.",
    }
    assert reason in told(ask(None, "dog cats", files, WORDS, word="cats"))


def test_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write(
        ".",
        {
            "v.var": VARIABLES,
            "g.telesi": rules(f"rule: X(A,*,B) / A: w='k'; B: w='m' {MARK}"),
            "in.ptb": "(p k z m)",
        },
    )
    assert main(["why", ".", "in.ptb", "--rule", "rule"]) == 0
    printed = capsys.readouterr().out
    assert "a star is broken" in printed
    assert "►A:k" in printed
    assert main(["why", ".", "in.ptb", "--rule", "rul"]) == 2
    assert "did you mean 'rule'?" in capsys.readouterr().err


def test_a_query_finds_overlapping_matches_and_places_its_mistakes():
    built = build(rules("r: X => N.", preamble="&PROC: CDT. short: %LGCH(w)=1."))
    structure = read(built.pipeline(), "(p (q k) long)")
    found = Query(built, "X(Y) / Y: short.").matches(structure)
    assert [[it.point.label.values[0] for it in match] for match in found] == [["p", "q"], ["q", "k"]]
    with pytest.raises(SygideError, match="query:1:8: error: unknown variable 'ww'"):
        Query(built, "X / X: ww='k'")
