import contextlib
import random
import re

import pytest

from sygide.core.diagnostics import SygideError
from sygide.workspace.build import Builder
from tests.support import read, rules, write
from tests.sygmart.expressions.bench import (
    FORMATS,
    PREAMBLE,
    VARIABLES,
    assigned,
    faults,
    holds,
    marked,
)

RULES = """
one: X(A,%B) / A: !large & (cat != n) & (w(-0,'a') != 'z') // (both(X) $>= both(A) & ^fem) | %EGALSTR(X,A)
  => X(A,N,%B) / N:#fixed(bump; <s @<= p|t: f = %SQRT[FL](n) :- 2.5 # tag = %(tag)<-cat(A)>; link = A);
  A = %ETIQUETTE(w(A) || 'k')(mixed = mixed(X) | n->3; subj = obj(B); sum(*, reg));
  @L: link(X)(lemma = %TCHAINE(w(X,0,*), *'a', %CHAINE(form->fin(X)))) / n(reg) = %LGCH(w(link(N)), L) * -2.
"""
FILES = {"v.var": VARIABLES, "f.fmt": FORMATS, "g.telesi": rules(RULES, preamble=PREAMBLE)}
TOKEN = re.compile(r"'\w*'|%?\w+|->|\s+|.")
STRAYS = [*"'\"’.,;:()<>[]#@*^!%&|\\/\n\0\u0301²٣", "/*", "*/", "//", "0", "9" * 5000, "[1]", "[99]", "''"]


def mutated(text, chance):
    tokens = TOKEN.findall(text)
    words = [token for token in tokens if token[-1].isalnum() or token[0] == "'"]
    for _ in range(chance.randint(1, 2)):
        at = chance.choice([at for at, token in enumerate(tokens) if token.strip()])
        # A word for a word still parses, and so reaches the type checker.
        alike = chance.choice(words if tokens[at] in words else tokens)
        tokens[at] = chance.choice(["", alike, alike, alike, chance.choice(STRAYS), tokens[at] * 2])
    return "".join(tokens)


@pytest.mark.parametrize("name", FILES)
def test_mutated_sources_run_or_are_refused(name, tmp_path):
    write(tmp_path, FILES)
    builder, chance = Builder(tmp_path), random.Random(1)
    assert builder.build().diagnostics == ()
    for _ in range(60):
        text = mutated(FILES[name], chance)
        build = builder.build({name: text})
        assert all(it.render() and "too deeply" not in it.message for it in build.diagnostics), text
        with contextlib.suppress(SygideError):
            pipeline = build.pipeline()
            pipeline.run(read(pipeline, "(r (a b c) a)"))


def test_long_chains_work():
    assert holds(" | ".join(f"(w = 'w{rank}')" for rank in range(3000)), "w = 'w2999'")
    assert assigned("s = " + " | ".join(["p", "q"] * 1500)) == "p|q"
    assert assigned("w = " + " || ".join(["'a'"] * 3000)) == "a" * 3000
    assert assigned("n = " + " + ".join(["1"] * 150)) == "150"
    assert assigned("n = " + "(" * 3000 + "1" + ")" * 3000) == "1"
    choices = "".join(f"<m = {rank}: n = {rank} # " for rank in range(300))
    assert assigned(f"m = 299; {choices}{'>' * 300}", "n") == "299"


@pytest.mark.parametrize(
    "text",
    [
        "n = " + "-" * 5000 + "1",
        "n = " + " + ".join(["m"] * 5000),
        "s = " + " | ".join(["t"] * 9000),
        "n = n(" + "link(" * 3000 + "X" + ")" * 3001,
        "<" + "!" * 5000 + "(n = 1): n = 1>",
        "<n = 1: " * 3000 + "n = 1" + ">" * 3000,
    ],
    ids=["signs", "sum", "union", "references", "negations", "conditionals"],
)
def test_deep_nesting_is_refused_once(text):
    assert faults(f"r: X => X / X:X({text}).") == [("r", "this is too long or too deeply nested; split it")]


@pytest.mark.parametrize("depth", [60, 400, 5000])
def test_deeply_nested_values_are_refused(depth):
    nested = "".join(f"p{level}(" for level in range(depth)) + "v" + ")" * depth
    ((_, message),) = marked(variables=f"DEFINIT d. DCL b. NEX: {nested}. FIN b. FIN d.")
    assert "too deeply nested" in message
