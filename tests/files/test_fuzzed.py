"""Damaged files earn an error, never a traceback. `SEEDS=5000` searches for longer."""

import os
import random
import re
from pathlib import Path

import pytest

from tests.files.projects import EXAMPLES
from tests.support import write

SEEDS = range(int(os.environ.get("SEEDS", "12")))
TOKEN = re.compile(r"\w+|\s+|.", re.DOTALL)
ODD = [
    *"()[]{}<>'\"\\/*.,;:=|&%#@!?^$+-_\t\r\n\0\x1a\x1b\x85\xa0\u2028\ufeff\u0301’²٣ß😀",
    *("/*", "*/", "->", "=>", "''", '""', "()", "0", "-1", "1e999", "9" * 30, "9" * 5000, "null", "true"),
]


def mutated(text, rng):
    tokens = TOKEN.findall(text)
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        start = rng.randrange(len(tokens) + 1)
        other = rng.randrange(len(tokens) + 1)
        new = rng.choice([[], [rng.choice(ODD)], tokens[other : other + 1], tokens[other : other + 6]])
        tokens[start : start + rng.choice([0, 1, 1, 1, 3, 8, len(tokens) * (rng.random() < 0.3)])] = new
    return "".join(tokens)


def sample(name, input_):
    paths = sorted(Path(__file__).parents[2].glob(f"sample_projects/{name}/*"))
    files = {it.name: it.read_text(encoding="utf-8") for it in paths if it.suffix not in (".md", ".suite")}
    return files, f"run . {input_} --limit seconds=1"


PROJECTS = {
    **{name: (example.files, example.command) for name, example in EXAMPLES.items()},
    "sorting sample": sample("sorting", "lists.ptb"),
    "treebank sample": sample("treebank", "phrases.conllu"),
    "ceta sample": sample("ceta", "examples.txt"),
}


@pytest.mark.parametrize("name", PROJECTS)
def test_a_damaged_file_is_run_or_refused(name, sygide):
    files, command = PROJECTS[name]
    for seed in SEEDS:
        rng = random.Random(f"{name} {seed}")
        path = rng.choice(list(files))
        write(".", {**files, path: mutated(files[path], rng)})
        is_treebank = Path(path).suffix in (".ptb", ".conllu", ".stx", ".json")
        drawing = f"draw '{path}' --to {rng.choice(['text', 'svg', 'latex'])}"
        for line in (drawing if is_treebank else "check . -D", command):
            status, output, errors = sygide(line)
            assert status == 0 or "error: " in errors or "failed" in output, (seed, line, errors)
