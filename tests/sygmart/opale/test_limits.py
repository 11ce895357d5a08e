import contextlib
import random
import tracemalloc

import pytest

from sygide.core.diagnostics import SygideError
from sygide.core.journal import Journal
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices
from tests.support import read, write
from tests.sygmart.expressions.test_robustness import mutated
from tests.sygmart.opale.bench import FROM_RIGHT, REGISTERS, VARIABLES, outcome, pipeline, sources


def run(text, *arguments, attempts=3000, **options):
    made = pipeline(sources(*arguments, **options), limits={"attempts": attempts})
    return made.run(read(made, text, "text")).structure


@pytest.mark.parametrize(
    ("text", "rules", "segments", "words"),
    [
        ("ab", "x: .", ":x", "the word 'ab' never ends: 1,000 rules in a row consume nothing; the rule at work: 'x'"),
        ("a", "x: /// never, y.\ny: /// x. never: n = 1.", "a:x", "the rules at work: 'x' and 'y'"),
        ("a", "x: // TCHAINE(0,*0,'aa').", "a:x", "the word 'a' never ends"),
        ("a", "x: // TCHAINE(0,*,'a'); FRM.", "a:x", "the word 'a' never ends: FRM splits it again and again"),
        ("a" * 80, "x: .", "a:x aa:x", f"the word '{'a' * 60}…' has too many alternatives (the limit is 3,000 attempts); the rule at work: 'x'"),
        ("a" * 80 + "b", "x: .", "a:x aa:x", "--limit attempts=N"),
        ("a" * 900, "x: // SOL.", "a:x aa:x", "too many alternatives"),
        ("a" * 900, "x: / w = w || CHAINE(CA).", "a:x", "makes the rules write too much text; the rule at work: 'x'"),
        ("a", "x: // TCHAINE(0,*0,CHAINE(CC) || 'aa').", "a:x", "in rule 'x', on the word 'a': a string has grown past"),
        ("a", "x: / n = 1 :- n.", "a:x", "in rule 'x', on the word 'a': division by zero"),
        ("a", "x: n(DICT(EC)) = 1.", "a:x", "in rule 'x', on the word 'a': there is no label dictionary"),
    ],
    ids=lambda it: it[:20],
)  # fmt: skip
def test_a_run_that_goes_wrong_names_the_word_and_the_rule(text, rules, segments, words):
    with pytest.raises(SygideError) as error:
        run(text, rules, segments)
    assert words in error.value.diagnostic.message
    assert error.value.diagnostic.span.line_text.startswith(("x:", "y:"))


@pytest.mark.parametrize(("functions", "points"), [("", 3), ("ART; SOL", 3003), ("FRM", 6001)])
def test_a_long_word_is_not_copied_at_each_step(functions, points):
    made = pipeline(sources(f"take: // {functions}.", "𝄞"))
    tracemalloc.start()
    size = made.run(read(made, "𝄞" * 3000, "text")).structure.size()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert size == points
    assert peak < 12_000_000  # The remainders alone would take 18 million bytes.


def test_a_long_word_is_allowed_more_attempts():
    assert run("a" * 20_000, "take: .", attempts=15_000).size() == 3


def test_shortening_the_string_is_progress():
    rules = "start: /// end, bite. end: CHAINE(CC) = ''. bite: // TCHAINE(0,*1,'') / end, bite."
    assert run("x" * 1200, rules).size() == 3


GRAMMARS = {
    "g.opale": """&REFER(d,g). both = b(kind,size). &INIT(start,guess / start).
&CLEX(m). &VAL(m,1). &CLNEX(tags). (p,q) -> (stem,cut). &SINON(m). &CLEX(both). (0,one|big) -> (part).
&REGLES.
start: / w = CHAINE(CS) || CHAINE(CA,0,*); n(EOM) = n(EOM) + 1 / BALISE('<','>').
guess: w(EA1) = '' / link = EOM / TCHAINE(0,*,''); PEOC.
stem: CHAINE(CC,-0,1) != 'x' / both = both(ED); <n(reg) > 3: lemma = CHAINE(CD) # n = %PLFICH> / ART / mute, part.
cut: CHAINE(CD) = 'l-' // FRM; TCHAINE(-'b',*'a',w(EAD1)).
mute: w(DICT(ED)) = 'x' // NUL; ARS; FINAL.
part: / w(EOC) = w(io) / SOL; ARD; SOLV.
end: / m = %LGTEXT(L).
&FIN(end).""",
    "g.agate": """&REFER(d,g). &INIT(start / start, skip).
&CLEX(kind). (one,0) -> (word, skip).
&REGLES.
start: / n(EI) = n(EI) + 1 / NONLIG.
skip: n(EP2*) > 3 // SNUL; ALIGN.
word: CHAINE(CC) = '' / m = 1 / TCHAINE(CC,0,*,w(ED) || w(EI)); ASEP / glue, end.
glue: CHAINE(CP1*,-0,1) = 'x' // TCHAINE(CP1*,-0,'x',w(EP1)); NONSEP; ARS.
end: // TCHAINE(CC,-0,*0,'\\n'); HALT.
&FIN.""",
}
OTHERS = {
    "v.var": VARIABLES,
    "f.fmt": REGISTERS,
    "g.dch": "&REFER(d,g). &MORPHE. 'a': m = 1; tags = p. 'l-': m = 1; tags = q. 'b': . 'ab': . &FIN.",
    "g.dct": "&REFER(d,g). &CLEX(m). &VAL. 0: w = 'x'. &SINON: kind = one. &FIN.",
}


def fuzz(name, folder, seed, rounds):
    write(folder, OTHERS | GRAMMARS)
    builder, chance, runs = Builder(folder), random.Random(seed), 0
    assert builder.build().diagnostics == ()
    for _ in range(rounds):
        text = mutated(GRAMMARS[name], chance)
        build, results = builder.build({name: text}), []
        assert all(it.render() and "too deeply" not in it.message for it in build.diagnostics), text
        for listener, journal in ((None, None), (lambda event: event.describe(), Journal(permanent=True))):
            with contextlib.suppress(SygideError):
                made = build.pipeline(Choices(limits={"attempts": 2000}))
                result = made.run(read(made, "<i>ab l-aba e\u0301x b", "text"), listener, journal)
                results.append((result.text, result.structure.size()))
        assert results[:1] == results[1:], text
        runs += bool(results)
    return runs


@pytest.mark.parametrize("name", GRAMMARS)
def test_mutated_grammars_run_or_are_refused(name, tmp_path):
    assert fuzz(name, tmp_path, 1, 80) > 0


CONDITIONS = ["", "", "n < 2", "CHAINE(CC) = ''", "w(EA1) = ''", "w(EAD1) != 'a'", "n(EOM) != 1"]
ASSIGNMENTS = [
    "n = n + 1",
    "w = CHAINE(CD)",
    "n(EOM) = n",
    "n(EOC) = n(reg)",
    "n(reg) = %PLFICH",
    "m(ED) = 1",
]
FUNCTIONS = [
    *("ART", "ARD", "ARS", "FINAL", "SOL", "SOLV", "PEOC", "FRM", "NUL", "BALISE('<','>')"),
    *("TCHAINE(0,*,'')", "TCHAINE(0,'b',' a ')", "TCHAINE(-0,*1,'\u0301')", "TCHAINE('a',*1,' ')"),
]


def random_run(chance):
    def some(items, separator, least=0):
        return separator.join(chance.sample(items, chance.randint(least, 2)))

    names = ["x", "y", "z", "start"]
    rules = " ".join(
        f"{name}: {chance.choice(CONDITIONS)} / {some(ASSIGNMENTS, ';')} / {some(FUNCTIONS, ';')} / "
        f"{some(names, ',') * (chance.random() < 0.2)}."
        for name in names
    )
    segments = " ".join(f"{text}:{some(names, ',', 1)}" for text in ("a", "b", "ab", "é"))
    files = chance.choice([None, FROM_RIGHT])
    grammar = sources(rules, segments, final=chance.choice(["", "(x,y)"]), files=files)
    try:
        return bool(outcome(grammar, "<i j>ab abe\u0301 b<k>ax", limits={"attempts": 500}))
    except SygideError as error:
        assert "the word '" in error.diagnostic.message, rules
        return False


def test_any_mix_of_functions_runs_the_same_when_watched():
    chance = random.Random(1)
    assert sum(random_run(chance) for _ in range(40)) > 20
