"""Generated grammars for the engines whose own folders have none: AGATE, and NLTK's notation."""

import random
from functools import cache

from tests.files.test_fuzzed import SEEDS
from tests.support import VARIABLES, write

CONDITIONS = ["", "", "n < 2", "CHAINE(CC) = ''", "w(EP1) = 'a'", "CHAINE(CP2*) != ''", "n(ED) = 1"]
ASSIGNMENTS = ["n = n + 1", "w = w || w", "w = 'a'", "w(EI) = CHAINE(CP1)", "n(ED) = 2", "n(EI) = n(EP10*)"]
FUNCTIONS = [
    *["TCHAINE(CC,0,*,w(EI)); HALT"] * 5,
    *("HALT", "SNUL", "NONSEP", "ASEP", "NONLIG", "ALIGN", "ARS", "TCHAINE(CC,0,*,w(EI))"),
    *("TCHAINE(CP1*,-0,*0,'\\n')", "TCHAINE(CP3,'a',*1,'')", "TCHAINE(CC,-0,*1,'\u0301')"),
]


def some(chance, items, separator, least=0):
    return separator.join(chance.sample(items, chance.randint(least, 2)))


def agate(chance):
    names = ["x", "y", "z"]
    rules = "\n".join(
        f"{name}: {chance.choice(CONDITIONS)} / {some(chance, ASSIGNMENTS, ';')} / "
        f"{some(chance, FUNCTIONS, ';')} / {some(chance, names, ',') * (chance.random() < 0.3)}."
        for name in names
    )
    first, second, third = (some(chance, names, ",", 1) for _ in range(3))
    return f"&REFER(d,g). &INIT({first}). &CLEX(n). (1) -> ({second}). (2) -> ({third}). &REGLES.\n{rules}\n&FIN."


def test_agate_gives_a_text_or_names_the_word_and_leaves_no_trace_of_being_watched(sygide):
    dictionary = "&REFER(d,g). &CLEX(w). &VAL. 'a': n = 1. 'b': n = 2. 'aa': n = 2. &FIN."
    write(".", {"v.var": VARIABLES, "g.dct": dictionary, "a.ptb": "(S a (b a) b)"})
    written = 0
    for seed in SEEDS:
        write(".", {"g.agate": agate(random.Random(seed))})
        status, output, errors = sygide("run . a.ptb --limit attempts=100")
        assert status == 0 or "the word " in errors or "characters" in errors, (seed, errors)
        assert sygide("run . a.ptb --limit attempts=100 --trace")[:2] == (status, output), seed
        written += bool(output.strip())
    assert written


def readings(productions, words):
    """Counted naively. A right side is a word or two symbols, so that there is no cycle."""

    @cache
    def count(symbol, start, end):
        return sum(
            sum(count(right[0], start, cut) * count(right[1], cut, end) for cut in range(start + 1, end))
            if len(right) == 2
            else right == (f"'{words[start]}'",) and end == start + 1
            for left, right in productions
            if left == symbol
        )

    return count("S", 0, len(words))


def test_a_cfg_has_as_many_readings_as_a_naive_count(sygide):
    accepted = 0
    for seed in SEEDS:
        chance = random.Random(seed)
        productions = sorted(
            {(chance.choice("SAB"), (f"'{word}'",)) for word in "aabb"}
            | {(left, tuple(chance.choices("SAB", k=2))) for left in "SSAAB"}
        )
        sentences = [chance.choices("ab", k=length) for length in range(1, 7)]
        grammar = "".join(f"{left} -> {' '.join(right)}\n" for left, right in productions)
        write(".", {"g.cfg": f"%start S\n{grammar}", "a.txt": "\n".join(map(" ".join, sentences))})
        expected = [readings(productions, words) for words in sentences]
        assert list(map(int, sygide("run . a.txt --to count")[1].split())) == expected, seed
        accepted += any(expected)
    assert accepted
