"""Past a limit comes a clear refusal. Each command runs in a process with little memory and time."""

import os
import resource
import subprocess
import sys
from functools import partial

import pytest

from tests.files.projects import EXAMPLES, REWRITER
from tests.support import rules, write

MEMORY, SECONDS = 1200 * 2**20, 60
DEEP = 5000


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))


def refusal(folder, line, endlessly=None):
    """The errors of a command that must fail. Its standard input repeats a text for ever."""
    feed = "import sys\nwhile True: sys.stdout.write(sys.argv[1] * 20_000)" if endlessly else ""
    feeder = [sys.executable, "-c", feed, endlessly or ""]
    with subprocess.Popen(feeder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as source:
        command = [sys.executable, "-m", "sygide", *line.split()]
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=source.stdout,
            capture_output=True,
            text=True,
            preexec_fn=cap,
            check=False,
        )
    assert (done.returncode, "Traceback" in done.stderr) == (1, False), done.stderr[-2000:]
    return done.stderr


def test_a_huge_grammar(tmp_path):
    write(tmp_path, REWRITER)
    os.truncate(tmp_path / "g.telesi", 10**10)
    assert "g.telesi is over 500 MB" in refusal(tmp_path, "check .")


@pytest.mark.parametrize(
    ("example", "line", "endlessly", "message"),
    [
        ("bracket", "draw -", "(S a)\n" * 20, "<stdin> is over 500 MB"),
        ("bracket", "run . -", "(S a) ", "<stdin> has a line of over 50,000,000 characters"),
        ("bracket", "run . -", "(S" + " a" * 200 + "\n", "100 inputs in a row cannot be read"),
        ("sygmart", "run . -", "a " * 200 + "\n", "<stdin>:1:1: error: the input that starts here is over"),
        ("bracket", "run . /dev/urandom", None, "not a text file"),
    ],
    ids=["file", "line", "tree", "text", "noise"],
)
def test_an_endless_input(example, line, endlessly, message, tmp_path):
    write(tmp_path, EXAMPLES[example].files)
    assert message in refusal(tmp_path, line, endlessly)


def nested(opening, middle, closing=")", depth=DEEP):
    return opening * depth + middle + closing * depth


TOO_DEEP = {
    "condition.telesi": rules(f"r: X / X: {nested('!(', 'form = lemma')} => X."),
    "value.telesi": rules(f"r: X => X / X:X(form = {nested('(lemma || ', 'lemma')})."),
    "schema.telesi": rules(f"r: {''.join(f'X{n}(' for n in range(DEEP))}Y{')' * DEEP} => Y."),
    "g.ratp": f"S -> a, {nested('not(', 'S = a')};",
    "g.fcfg": f"S{nested('[a=', 'b', ']')} -> 'a'",
    "condition.ceta": f"PROPERTY p = {nested('NOT (', 'HAS (FILS)')}.",
    "schema.ceta": f"r: {nested('(FILS ', '')} => DETA 1.",
    "path.ceta": f"RELATION R = {nested('(FILS ', '')}.",
    "g.pale": f"RULE r: {nested('a(', 'b')} == b",
    "sygide.toml": f"var = {nested('[', '', ']')}",
}


def test_what_is_nested_too_deeply_in_each_notation(tmp_path):
    files = {path: text.replace("(d,g)", f"(d,{path.split('.')[0]})") for path, text in TOO_DEEP.items()}
    write(tmp_path, {**REWRITER, **files})
    errors = refusal(tmp_path, "check .").splitlines()
    refused = {
        it.split(":")[0] for it in errors if any(word in it for word in ("deep", "too large", "too many"))
    }
    assert refused == set(TOO_DEEP), [it[:200] for it in errors]


def test_fifty_levels_are_allowed(sygide):
    fifty = partial(nested, depth=50)
    files = {
        "g.telesi": rules(
            f"r: X / X: {fifty('!(', 'form = lemma')} => X / X:X(form = {fifty('(lemma || ', 'lemma')})."
        ),
        "g.ratp": f"S -> a, {fifty('not(', 'S = a')};",
        "g.ceta": f"PROPERTY p = {fifty('NOT (', 'HAS (FILS)')}. RELATION R = {fifty('(FILS ', '')}.\n"
        f"r: {fifty('(FILS ', '')} => DETA 1.",
    }
    for path, text in files.items():
        write(path + ".d", {"v.var": REWRITER["v.var"], path: text})
        status, _, errors = sygide(f"check {path}.d")
        assert status == 0, errors


@pytest.mark.parametrize(
    ("files", "line", "message"),
    [
        ({"sygide.toml": "a." * 100_000 + "b = 1"}, "check .", "nested too deeply"),
        ({"a.json": nested('{"a":', "1", "}")}, "draw a.json", "nested too deeply"),
        (dict.fromkeys(["g.pale", "MODINT/PARAMSYGM"], "/* " * 300_000), "check .", "never closed"),
        ({"a.ptb": "(" * 1_000_000}, "draw a.ptb", "never closed"),
        ({"a.stx": "ELEM(d,STR([1](" + "1(" * 100_000}, "draw a.stx", "but the file ends"),
    ],
    ids=["toml", "json", "comments", "bracket", "stx"],
)
def test_deep_data(files, line, message, tmp_path):
    write(tmp_path, {**REWRITER, **files})
    assert message in refusal(tmp_path, line)


EXPLODING = {
    "g.telesi": (rules("twice: X => X(Y,Z).", "I"), "a.ptb"),
    "g.ceta": ("twice: (FILS) => 1 AINE 2, 1 BENJ 3, 2 := a, 3 := a.", "a.ptb"),
    "g.pale": ("GRAMMAR g (repeat)\nRULE twice: x:a == x(y:a . z:a)", "a.ptb"),
    "g.ratp": ("S -> a, twice(S);\ntwice(X): twice(X.left), twice(X.right);", "a.txt"),
    "g.m2": (
        'STACK s; SENTENCE P; "a" = w; one - w >-- P; two - w >-- P / +s;\ntwice - P | P >-- P / +s : g f;',
        "long.txt",
    ),
}


@pytest.mark.parametrize("path", EXPLODING)
def test_an_exploding_grammar_is_stopped_and_its_rule_named(path, tmp_path):
    grammar, input_ = EXPLODING[path]
    inputs = {"a.ptb": "(S a)", "a.txt": "a", "long.txt": "a " * 200}
    write(tmp_path, {path: grammar, **inputs, **({"v.var": REWRITER["v.var"]} if "telesi" in path else {})})
    headline = refusal(tmp_path, f"run . {input_} --limit seconds=1").splitlines()[0]
    assert "twice" in headline
    assert "limit" in headline or "never" in headline
