"""CETA's transformations: errors, explanations, stepping, and the editor's names."""

import random
from contextlib import suppress

import pytest

from sygide.ceta.transformations.highlighting import tokenizer
from sygide.ceta.transformations.language import TEMPLATES, Language
from sygide.core.answers import Question
from sygide.core.diagnostics import SygideError
from sygide.core.events import Stepped
from sygide.core.flow import Flow
from sygide.core.formalism import Options
from sygide.core.journal import Journal
from sygide.core.limits import Limits
from sygide.core.source import Source
from sygide.workspace.samples import find_sample
from tests.ceta.test_transformations import NUMBERED, compiled, prepared, shown
from tests.support import write

SAMPLE = find_sample("ceta").folder


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        ("r: (FISL a) => DONE.", "FISL", "did you mean 'FILS'"),
        ("r: (FILS a => DONE.", "(", "is not closed"),
        ("r: a => 0 := b", "", "a full stop is missing"),
        ("r: a => 0 := 1.", "1", "no point 1"),
        ("r: a => 1 := b.", "1", "never put in the tree"),
        ("r: (FILS) => 0 PERE 1.", "PERE", "no one place"),
        ("r: (FILS) => 0 SUBTS 1.", "SUBTS", "did you mean 'SUBST'"),
        ("r: a => 0 ECH 0.", "0 ECH", "two different points"),
        ("r: a => DETA x.", "x", "the number of a point"),
        ("first: a => NEXT frist.", "frist", "did you mean 'first'"),
        ("r: a => DONE, STOP.", "STOP", "cannot follow"),
        ("r: a IF lemma = b => DONE.", "lemma", "VARIABLE lemma."),
        ("VARIABLE n = sg|pl. r: IF n = du => DONE.", "du", "not a value of n"),
        ("VARIABLE n, m = sg|pl. r: IF sg => DONE.", "sg =>", "a value of n and m"),
        ("VARIABLE n = sg|pl. r: IF name = n[0] => DONE.", "n[", "the same values"),
        ("RELATION R = R ALPHA.", "R ALPHA", "defined before"),
        ("RELATION R = PERE^-1.", "^", "inverse"),
        ("RELATION FILS = ALPHA.", "FILS", "built in"),
        ("r: (FEUILLE a) => DONE.", "FEUILLE", "stands alone"),
        ("r: a => DONE. r: b => DONE.", "r: b", "already has a rule"),
        ("r: a => DONE ELSE => STOP.", "=> STOP", "never used"),
    ],
)
def test_errors_are_placed(text, place, message):
    (found,) = compiled(text)[1]
    assert message in found.message
    assert found.span.column - 1 == (text.index(place) if place else len(text))


def test_a_bad_statement_hides_no_other_and_is_blamed_once():
    text = "RELATION R = (.\nVARIABLE v = .\na: (R) IF v = x => DONE\nb: (X) => DONE.\n"
    assert [it.span.line for it in compiled(text)[1]] == [1, 2, 3, 4]
    assert not compiled(TEMPLATES["ceta"])[1]


@pytest.mark.parametrize(
    ("grammar", "expected"),
    [
        ("r: s (FILS a (FILS y)) => DONE.", "point 2 is 'x', not 'y'"),
        ("r: s (FILS b (FILS)) => DONE.", "point 1, 'b', has no FILS"),
        ("r: a (FILS) (FILS) => DONE.", "not already in the figure"),
        ("r: a (FILS) IF name[1] = z => DONE.", "name[1] = z is false, where name[1] is 'x'"),
        ("r: a IF RACINE => DONE IF FEUILLE => DONE.", "Right-hand side 2: FEUILLE[0] is false"),
        ("q: b => 0 := c. r: b => DONE.", "rule 'q' comes first"),
        ("q: b => 0 := c, DONE. r: c => DONE.", "rule 'q' sends the scan past it"),
        ("q: (FILS b) => DETA 1. r: b => DONE.", "gone before the scan"),
        ("q: b => 0 := c. r: (FILS c) => DONE.", "where the scan has passed"),
        ("r: z => DONE.", "no pivot is ever 'z'"),
        ("r: b => 0 := c.", "it did apply, 1 time"),
    ],
)
def test_why(call, grammar, expected):
    write(".", {"g.ceta": grammar, "t.ptb": "(s (a x) b)"})
    assert expected in " ".join(call("why . t.ptb --rule r")[1].split())


def recorded(program, structure):
    journal, steps = Journal(permanent=True), []
    stage = program.stage(Options(Limits(passes=-1500)))

    def listen(event):
        steps.append((event, journal.mark(), shown(structure)))

    with suppress(SygideError):
        stage.run(Flow(structure, None, listen, journal))
    return stage, journal, steps


def test_the_view_shows_the_pivot_and_the_figure():
    _, journal, steps = recorded(*prepared("r: 2 (FILS 3) => 1 SUBST 2, 2 := n.", NUMBERED))
    event, mark, _ = next(it for it in steps if getattr(it[0], "rule", None))
    journal.seek(mark)
    scene = event.scene()
    rows = ["".join(cell.text for cell in line.cells).split() for line in scene.views(None)[0].lines]
    assert rows[1:4] == [["0", "pivot", "2"], ["1", "FILS", "of", "0", "3", "(removed)"], ["2", "new", "n"]]
    assert scene.marks[2][1:] == ("2", "new")


def test_random_rules_keep_a_tree_and_can_be_stepped_back():
    chance = random.Random(1967)
    relations = ["FILS", "PERE", "FRERE", "GOUV", "CADET2", "ANCETRE", "DESCENDANT", "COFILS"]
    forms = [
        "DETA {}",
        "ABS {}",
        "{} := x",
        *(f"{{}} {it} {{}}" for it in ["ECH", "SUBST", "AINE", "CADET", "BENJ"]),
    ]
    applied = 0
    for _ in range(600):
        actions = [
            chance.choice(forms).format(*chance.sample(range(5), 2)) for _ in range(chance.randint(1, 4))
        ]
        text = "r: ({} ({})) ({}) => {}.".format(*chance.choices(relations, k=3), ", ".join(actions))
        if compiled(text)[1]:
            continue
        program, structure = prepared(text, NUMBERED)
        stage, journal, steps = recorded(program, structure)
        applied += stage.counts()[0][1]
        assert stage.why_not(Question(program.rules()[0], event=chance.randrange(len(steps)))).headline
        for event, mark, tree in reversed(steps[:20]):
            journal.seek(mark)
            assert shown(structure) == tree, text
            for point in structure.points():
                assert (point.previous.next if point.previous else point.parent.first) is point
                assert (point.next.previous if point.next else point.parent.last) is point
            assert not isinstance(event, Stepped) or event.scene().views(None)
    assert applied > 100


def test_mutated_grammars_give_errors_not_tracebacks():
    chance, text = random.Random(7), (SAMPLE / "roles.ceta").read_text(encoding="utf-8")
    pieces = [
        *"()[]*^|.,:='0",
        "=>",
        "/*",
        " NOT ",
        " IF ",
        " 9 ",
        "^-1",
        "(" * 2000,
        " NOT" * 2000,
        "\0",
        "²",
    ]
    for _ in range(150):
        mutant = text
        for _ in range(4):
            at = chance.randrange(len(mutant))
            mutant = mutant[:at] + chance.choice(["", *pieces]) + mutant[at + chance.randrange(6) :]
        assert all(it.span for it in compiled(mutant)[1])
        assert all(mutant.startswith(it.text, it.start) for it in Language.names(mutant, "ceta"))


def test_every_name_of_the_sample_leads_to_its_definition():
    text = (SAMPLE / "roles.ceta").read_text(encoding="utf-8")
    language = Language({Source("g.ceta", text): "ceta"})
    assert all(language.mention_at("g.ceta", it.start).meanings for it in Language.names(text, "ceta"))
    (symbol,) = language.mention_at("g.ceta", text.index("(PREDICAT)") + 1).meanings
    assert symbol.start == text.index("PREDICAT")


def test_colours():
    roles = [role for _, _, role in tokenizer("ceta").tokens("r: FILS => DETA 1 /* x */", 0)]
    assert roles == ["name", "operator", "builtin", "arrow", "keyword", "number", "comment"]


def test_the_sample_suite_covers_every_rule(call):
    status, printed, _ = call(f"test {SAMPLE}")
    applied, _, total = printed.partition("Coverage: ")[2].split()[:3]
    assert (status, applied) == (0, total)
