"""Remembering words changes nothing. A watched run remembers none, and `outcome` compares the two."""

import random

import pytest

from sygide.sygmart.opale.analysis import Analysis
from tests.support import read
from tests.sygmart.opale.bench import NOTE, analysed, outcome, pipeline, sources

STARTS = [
    "",
    "/ w(EOM) = CHAINE(CA)",
    "/ w(EOM) = w(EOM) || CHAINE(CA)",
    "/ n = n(EOM); n(EOM) = %LGCH(CHAINE(CA))",
    "/ n(EOM) = %LGCH(CHAINE(CA)); m(EOM) = n(EOM); n(EOM) = 0",
    "/ <CHAINE(CA) = 'a': n(EOM) = 1>",
    "n(EOM) != 2 / n(EOM) = %LGCH(CHAINE(CA))",
    "/ w(EOM) = CHAINE(CS)",
    "/ n = %PLFICH()",
    "/ n(reg) = n(reg) + 1; n = n(reg)",
    "/ link = EOM",
]
OTHERS = [
    f"/ {NOTE}",
    "/ n = n(reg)",
    "/ n = n(EOM); w = w(fixed)",
    "/ n(EOM) = n(EOM) + 1",
    "/ w(EOC) = 'c' / SOL",
    "/ link(EOM) = EOM",
    "/ w = w(EA1) || 'x'",
    "// NUL",
    "// FRM",
    "// ARD",
]


@pytest.mark.parametrize("start", STARTS)
def test_a_remembered_word_is_analysed_as_a_new_one(start):
    chance = random.Random(0)
    text = "".join(chance.choice(["a", "b", "ab", "ba", "bb", "z"]) + chance.choice(" \n") for _ in range(30))
    for other in OTHERS:
        files = sources(f"start: {start}. other: {other}.", "a b:other ab:other")
        outcome(files, text)
        plain, watched = pipeline(files), pipeline(files)
        plain.run(read(plain, text, "text"))
        watched.run(read(watched, text, "text"), lambda event: None)
        assert [count for _, count in plain.counts()] == [count for _, count in watched.counts()]


def test_a_word_with_no_solution_keeps_the_eom_of_the_word_before():
    assert analysed("a z aa z", "start: / w(EOM) = CHAINE(CA).") == "[a] a+ / [a] ? / [aa] a+a+ / [aa] ?"


def test_a_word_is_searched_once(monkeypatch):
    searched, analyse = [], Analysis.analyse
    monkeypatch.setattr(Analysis, "analyse", lambda *it: searched.append(it[1].text) or analyse(*it))
    run = pipeline(sources("start: / w(EOM) = CHAINE(CA)."))
    run.run(read(run, "a aa a a aa", "text"))
    assert searched == ["a", "aa"]
