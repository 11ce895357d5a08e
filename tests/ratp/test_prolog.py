"""The exported program gives the engine's answers."""

import re
import shutil
import subprocess
from collections import Counter

import pytest

from sygide.cli.main import main
from sygide.ratp.prolog.writer import prolog_of
from tests.ratp.engine_support import SENTENCES, Engine, random_cases, random_grammar
from tests.support import VARIABLES, rules, write

needs_prolog = pytest.mark.skipif(not shutil.which("swipl"), reason="SWI-Prolog is not installed")

VALENCY = """
S -> NP VP, VP.wants.first = NP, VP.wants.rest = end, S.sense = VP.sense, S.topic = NP.sense;
VP -> VP:Head NP, Head.wants.first = NP, Head.wants.rest = VP.wants, VP.sense = Head.sense;
VP -> voit, VP.wants.first.sense = VP.sense.seen, VP.wants.rest.first.sense = VP.sense.seer,
  VP.wants.rest.rest = end, VP.sense.seen.name # VP.sense.seer.name;
NP -> Title 'zoé', NP.sense.name = 'zoé';
NP -> marc, NP.sense.name = marc;
Title -> [];
Title -> madame;
member(X, L): L.first = X;
member(X, L): member(X, L.rest);
"""


@pytest.fixture
def ask(tmp_path):
    def ask(engine, goal):
        """Any warning fails the test."""
        query = (
            f":- encoding(utf8).\nmain :- set_stream(user_output, encoding(utf8)), forall(({goal}), true).\n"
        )
        write(tmp_path, {"g.pl": prolog_of(engine.stage.program), "query.pl": query})
        command = ["swipl", "-f", "none", "-g", "main", "-t", "halt", "g.pl", "query.pl"]
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=60, stdin=subprocess.DEVNULL
        )
        assert (done.stderr, done.returncode) == ("", 0)
        return done.stdout

    return ask


def listings(text):
    return Counter(re.split(r"^(?=\[)", text, flags=re.MULTILINE)[1:])


@needs_prolog
def test_random_grammars_give_the_same_readings(ask):
    sentences = ", ".join(f"[{','.join(words)}]" for words in SENTENCES)
    for seed, engine, expected in random_cases():
        assert listings(ask(engine, f"member(W, [{sentences}]), parse(s, W)")) == expected, (
            seed,
            random_grammar(seed),
        )


@needs_prolog
def test_left_recursion_and_empty_rules_give_the_same_listing_and_paths(ask):
    engine = Engine(VALENCY)
    (listing,) = engine.texts("zoé voit marc")
    assert "<1>" in listing
    assert ask(engine, "parse(s, [zoé, voit, marc])") == listing
    assert ask(engine, "parse(s, [marc, voit, marc])") == ""
    paths = ask(
        engine,
        "parse('S', [zoé, voit, marc], D), dag_path(D, P, A), atomic_list_concat(P, '.', T), format('~w = ~w~n', [T, A])",
    )
    assert [paths + "\n"] == engine.texts("zoé voit marc", "paths")


@needs_prolog
def test_generation_ends_and_obeys_a_partial_dag(ask):
    engine = Engine(VALENCY)
    assert listings(ask(engine, "parse(s, _)")) == Counter(engine.texts("?- generate 99"))
    found = ask(engine, "solve(S/topic/name = marc), parse(s, W, S), writeln(W)")
    assert found == "[marc,voit,zoé]\n[marc,voit,madame,zoé]\n"


@needs_prolog
def test_generation_is_fair_and_counts_derivations(ask):
    engine = Engine("S -> S:A S:B; S -> x;")
    assert ask(engine, "limit(9, parse(s, W, _)), length(W, N), write(N)") == "123344444"


@needs_prolog
def test_predicates_are_solved_and_dags_are_ternary_terms(ask):
    engine = Engine(VALENCY)
    assert (
        ask(
            engine, "solve((L/first = a, L/rest/first = b, L/rest/rest = end, X # a, member(X, L))), write(X)"
        )
        == "b"
    )
    assert ask(engine, "solve(X/first = X), write(cyclic)") == ""
    assert (
        ask(Engine("p(X): X.f = a, X.g = b;"), "solve(p(X)), X = b(_, b(F, _, _), b(G, _, _)), write(F-G)")
        == "a-b"
    )


@needs_prolog
def test_a_negation_looks_past_solutions_that_assume_something(ask):
    engine = Engine(VALENCY + "without(X, L): not(member(X, L));")
    assert ask(engine, "member(X, [a, b]), solve((L/rest/first = a, without(X, L))), write(X)") == "b"


@needs_prolog
def test_names_stay_data(ask):
    engine = Engine(r"""
        Words -> Parts 'l''eau' '\' Été, halt, write(Words.is), Words.mod = "'). :- halt(3). %", b(_X, _X, Été), parse(Words.b, Parts);
        Parts -> dynamic, Parts = '[]';
        Été -> 3;
        halt; write(X): X = '~w\n'; b(A, B, C); parse(X, X);
    """)
    (expected,) = engine.texts("dynamic l'eau \\ 3")
    assert ask(engine, r"parse(words, [(dynamic), 'l\'eau', '\\', 3])") == expected


@needs_prolog
def test_faults_are_named(ask):
    engine = Engine("S -> x; S -> S:T;")
    goals = "member(G, [parse(s, [x], _), parse(t, [x]), solve(shell(x))]), catch(forall(G, true), error(E, _), writeln(E))"
    assert ask(engine, goals).split() == [
        "ratp_cycle(S,[x])",
        "existence_error(ratp_symbol,t)",
        "existence_error(ratp_predicate,shell/1)",
    ]


@needs_prolog
def test_an_nltk_grammar(ask):
    engine = Engine(
        "S[n=?n] -> N[n=?n] V[n=?n, +fin]\nN[n=pl] -> 'ils'\nV[n=pl] -> 'vont'\nV[n=sg] -> 'va'\n", "g.fcfg"
    )
    assert [ask(engine, "parse(s, _)")] == engine.texts("ils vont")


def test_the_command_picks_a_grammar(tmp_path, capsys):
    write(tmp_path, {"one.fcfg": "S -> 'un'\n", "two.fcfg": "S -> 'deux'\n"})
    command = ["export", str(tmp_path), "--to", "prolog"]
    assert main(command) == 0
    assert "word('un')" in capsys.readouterr().out
    assert main([*command, "--entry", "two"]) == 0
    assert "word('deux')" in capsys.readouterr().out
    assert main([*command, "--entry", "three"]) == 2
    assert "one and two" in capsys.readouterr().err


def test_the_command_needs_a_unification_grammar(tmp_path, capsys):
    write(tmp_path, {"v.var": VARIABLES, "g.telesi": rules("")})
    assert main(["export", str(tmp_path), "--to", "prolog"]) == 2
    assert "only a unification grammar" in capsys.readouterr().err


def test_an_nltk_start_category_keeps_its_features(call):
    write(".", {"g.fcfg": "% start S[+fin]\nS[+fin] -> 'a'\nS[-fin] -> 'b'\n"})
    write(".", {"g.pl": call("export . --to prolog")[1]})
    goal = "forall(parse('S', [Word], _), writeln(Word))"
    assert (
        subprocess.run(["swipl", "-g", goal, "-t", "halt", "g.pl"], capture_output=True, text=True).stdout
        == "a\n"
    )
