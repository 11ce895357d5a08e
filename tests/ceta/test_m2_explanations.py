"""Errors, rejections, steps and the editor's names."""

import random
import re

import pytest

from sygide.ceta.m2.highlighting import tokenizer
from sygide.ceta.m2.language import TEMPLATES, Language
from sygide.core.answers import Question
from sygide.core.diagnostics import has_errors
from sygide.core.source import Source
from tests.ceta.m2_support import AMBIGUOUS, FRENCH, compiled, count, parse, problems, rejection, run, shape

BASE = 'VARIABLE cas = nom, acc; VEHICULAR v; SENTENCE S; "a" = mot; lex - mot >-- S;\n'


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("r - S | SS >-- S;", "2:9: error: unknown category 'SS'; did you mean 'S'?"),
        ("r - S | mot >-- S;", "2:9: error: 'mot' is terminal"),
        ("r - S | S - cass >-- S;", "2:13: error: unknown variable 'cass'; did you mean 'cas'?"),
        ("r - S // cas(ac) | S >-- S;", "2:14: error: 'ac' is not a value of cas; did you mean 'acc'?"),
        ("r - S // cas(1) | S >-- S;", "2:14: error: only a rule's right side"),
        ("r - S | S >-- S // cas(nom.acc);", "2:28: error: '.' is an intersection"),
        ("r - S | S >-- S // cas(1) cas(2);", "2:27: error: cas is given twice"),
        ("r - S | S >-- S - lxe;", "2:19: error: unknown rule 'lxe'; did you mean 'lex'?"),
        ("r - S | S >-- S - r.x;", "2:21: error: a side is g"),
        ("r - S | S >-- S - SAT(3);", "2:23: error: the constituents are 1 and 2"),
        ("r - S | S >-- S / +w;", "2:20: error: unknown vehicular variable 'w'"),
        ("r - S | S >-- S : g d f;", "2:23: error: with two governors"),
        ("r - S | S >-- S : left f;", "2:19: error: a rule has one function"),
        ("r - S | S -> S;", "2:11: error: the arrow is written '>--'"),
        ("r - S S >-- S;", "2:7: error: expected"),
        ("r - S | S >-- S", "2:16: error: a semicolon is missing"),
        ("r - mot >-- S / -v;", "2:17: error: a word carries nothing"),
        ("r - mot >-- S : g;", "2:17: error: a lexical rule has no governor"),
        ("r - mot - cas >-- S;", "2:11: error: VIV compares two"),
        (
            "r - S >-- S;",
            "2:5: warning: no word has the category 'S'; a rule with one constituent is lexical",
        ),
        ("lex - mot >-- S;", "2:1: error: there is already a rule 'lex'"),
        ("VARIABLE p = 1, 3;", "2:14: error: 1 stands for a constituent"),
        ("VARIABLE word = x;", "2:10: error: every point already has"),
        ("VARIABEL p = x;", "2:1: error: unknown declaration 'VARIABEL'; did you mean 'VARIABLE'?"),
        ("SENTENCE S;", "2:10: error: the sentence's category is already S"),
        ("b = mot;", "2:1: error: a word form is written between double quotes"),
        ('"b = mot;', "2:1: error: this quote is never closed"),
        ('"b c" = mot;', "2:1: error: a form is one word"),
        ('"b" = mto;', "2:7: warning: no lexical rule reads the category 'mto'; did you mean 'mot'?"),
        ('"a" = mot;', "2:1: warning: 'a' already has this very entry"),
    ],
)
def test_errors_have_their_place(statement, message):
    (found,) = problems(BASE + statement)
    assert found.startswith(message)


def test_a_bad_statement_hides_no_other_and_causes_none():
    found = problems(BASE + 'r - S | >-- T;\nq - T | S >-- S - r\n"b" = mot // cas(x);')
    assert [it.split(":")[0] for it in found] == ["2", "3", "4"]


def test_the_sentence_must_be_named_and_the_template_is_a_grammar():
    assert "SENTENCE S;" in problems('"a" = a; l - a >-- S;')[0]
    assert count("\n".join(TEMPLATES["m2"].splitlines()[1:-1]), "cats purr") == 1


@pytest.mark.parametrize(
    ("sentence", "reason"),
    [
        ("le chta dort", "unknown word 'chta'; did you mean 'chat'?"),
        ("dort le", "pieces are V “dort” and D “le”\nno rule makes P of them"),
        (
            "la chat dort",
            "rule det cannot join D “la” and N “chat”: they do not agree in genre (f against m)",
        ),
        ("la chat dorment", "nombre (sg against pl)"),
        ("Paul et Marie et Anne dorment", "as rule liste made it, is saturated"),
        ("Marie lit", "creates the vehicular variable lacune on V “lit”, and no rule suppresses it"),
        ("le chat que Paul dort dort", "neither carries the vehicular variable lacune"),
        ("Paul dort le chat", "attend must be objet, and “dort” has rien"),
        ("Paul, Anne et Marie lisent respectivement le livre et la lettre", "vehicular variable paire"),
    ],
)
def test_a_rejection_is_explained(sentence, reason):
    assert reason in rejection(FRENCH, sentence)


@pytest.mark.parametrize(
    ("rule", "sentence", "told", "failed"),
    [
        ("det", "le chat dort", "it did apply: it makes GN “le chat”", []),
        ("det", "la chat dort", "genre (f against m)", [1, 3]),
        ("det", "chat le", "no D comes just before a N", []),
        ("det", "le chat dorment", "no reading uses that rule suj cannot join", []),
        ("obj", "Paul dort Marie", "attend must be objet", [1]),
        ("epi", "le chat dort", "the sentence has no A", []),
        ("adj", "le chat dort", "no word of the sentence has the category adjectif", []),
    ],
)
def test_why_a_rule_is_in_no_reading(rule, sentence, told, failed):
    stage, _ = parse(FRENCH, sentence, lambda event: None)
    answer = stage.why_not(Question(next(it for it, _ in stage.counts() if it.name == rule)))
    assert told in " ".join([answer.headline, *(it.text for it in answer.lines)])
    assert [it.point for it in answer.spots if it.failed] == failed


def drawn(event, title):
    (view,) = (it for it in event.scene().views(None) if it.title == title)
    return ["".join(cell.text for cell in line.cells).split() for line in view.lines]


def test_the_steps_go_by_diagonals_and_show_the_triangle_as_it_was():
    events = []
    parse(AMBIGUOUS, "a a a", events.append)
    assert [it.name for it in events[6:-1]] == [
        "word “a”: a",
        "l makes S “a”",
        "r makes S “a a”",
        "r makes S “a a a”",
        "r makes S “a a a”, in another way",
        "the formal structure",
    ]
    assert drawn(events[7], "Triangle")[1:] == [["1", "S", "S", "S"], ["2", "S", "·"], ["3", "·"]]
    assert drawn(events[-1], "Triangle")[-1] == ["3", "S×2"]
    assert drawn(events[-1], "Formal")[0] == ["S/r"]


def test_a_starred_path_is_a_step():
    events = []
    parse(FRENCH, "que Paul lit", events.append, start="REL")
    before, after = (shape(it.scene().structure.root()) for it in events[-3:-1])
    assert before == "REL/que.d-lacune(QU/pro(que) P/suj.d(GN/np(Paul) V/trou+lacune(lit)))"
    assert after == "P/suj.d(GN/np(Paul) REL/que.d-lacune(QU/pro(que) V/trou+lacune(lit)))"


def test_every_name_leads_to_its_definition():
    language = Language({Source("g.m2", FRENCH): "m2"})
    assert all(language.mention_at("g.m2", it.start).meanings for it in Language.names(FRENCH, "m2"))
    (rule,) = language.mention_at("g.m2", FRENCH.index("epi.g")).meanings
    assert (rule.kind, rule.start) == ("rule", FRENCH.index("epi - "))


def test_colours():
    line = "r - A | B >-- C // n(1) / +v : g; /* so */"
    roles = {line[a:b]: role for a, b, role in tokenizer("m2").tokens(line, 0)}
    assert [roles[it] for it in ("r", ">--", "n", "1", "/ +v", "g", "/* so */")] == [
        *("name", "arrow", "list", "number", "builtin", "keyword", "comment")
    ]


@pytest.mark.parametrize("seed", range(60))
def test_a_mutated_grammar_is_refused_or_keeps_every_word(seed):
    chance = random.Random(seed)
    tokens = re.findall(r'"[^"]*"|>--|//|\w+|\S|\n', re.sub(r"(?s)/\*.*?\*/", "", FRENCH))
    for _ in range(chance.randint(1, 2)):
        at = chance.randrange(len(tokens))
        alike = [it for it in tokens if it.isupper() == tokens[at].isupper() and len(it) == len(tokens[at])]
        tokens[at] = chance.choice(chance.choice([alike, alike, tokens, ["", '"', "/*", "\0"]]))
    text = " ".join(tokens)
    program, found = compiled(text)
    assert all(text[it.start :].startswith(it.text) for it in Language.names(text, "m2"))
    assert all(it.span for it in found)
    if not has_errors(found):
        check_sentence(program, "le chat que Paul et Anne voient lit la lettre")


@pytest.mark.parametrize("seed", range(60))
def test_crossing_starred_paths_keep_every_word(seed):
    chance = random.Random(seed)

    def rule(name):
        signs = " ".join(
            f"/ {chance.choice('++---=!')}{chance.choice('xyz')}" for _ in range(chance.randrange(3))
        )
        return f"{name} - S | S >-- S {signs} {chance.choice([': g', ': d', ': g d', ''])};"

    head = 'STACK x, y; VEHICULAR z; SENTENCE S; "a" = a; l - a >-- S; m - a >-- S / +x;'
    program, found = compiled(head + "".join(map(rule, "pqrs")))
    assert not found
    check_sentence(program, "a a a a a", chance)


def check_sentence(program, sentence, chance=None):
    events = []
    stage, readings = run(program, sentence, events.append)
    assert readings.count or readings.why_none()
    for rank in (chance or random.Random(0)).sample(range(readings.count), min(20, readings.count)):
        structure = readings.structure(rank)
        leaves = [it.label for it in structure.root().descendants() if not it.first]
        chain = [it.label for it in structure.root(1).children()]
        assert sorted(map(id, leaves)) == sorted(map(id, chain))
        assert [it.values[1] for it in chain] == sentence.split()
    assert all(it.scene().views(None) for it in events[1:12] + events[-5:] if it is not events[0])
    assert all(stage.why_not(Question(rule)).headline for rule in program.rules())
