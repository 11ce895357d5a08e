"""Running RATP grammars from strings, and making random ones."""

import os
import random
import tempfile
from collections import Counter
from functools import cache
from itertools import product
from pathlib import Path

from sygide.core.diagnostics import SygideError
from sygide.core.flow import Flow
from sygide.core.passage import Passage
from sygide.core.source import Source
from sygide.core.structure import Structure
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices
from tests.support import write

SENTENCES = [words for length in range(4) for words in product("xy", repeat=length)]


class Engine:
    def __init__(self, text, name="g.ratp", **limits):
        with tempfile.TemporaryDirectory() as folder:
            write(folder, {name: text})
            pipeline = Builder(Path(folder)).build().pipeline(Choices(limits=limits))
        self.stage = pipeline.stages[0]

    def outcome(self, line, listener=None):
        flow = Flow(Structure(self.stage.definition), Passage.whole(Source("input", line)), listener)
        self.stage.run(flow)
        return flow

    def count(self, line):
        return self.outcome(line).readings.count

    def texts(self, line, format_="listing", listener=None):
        readings = self.outcome(line, listener).readings
        return [readings.text(rank, format_) for rank in range(readings.count)]

    def sentences(self, line):
        return [text.strip() for text in self.texts(line, "text")]


def random_grammar(seed):
    """Over the words x and y. Its predicates always end, but its rules may form a cycle."""
    rng = random.Random(seed)

    def path(variables):
        return ".".join([rng.choice(variables), *rng.choices("fg", k=rng.choice([0, 1, 1, 1, 1, 2]))])

    def goal(variables, predicates, depth=0):
        kind = rng.choice(
            ["=", "=", "=", "#"] + ["call"] * 2 * bool(predicates) + ["freeze", "not"] * (depth < 2)
        )
        if kind in "=#":
            return f"{path(variables)} {kind} {rng.choice(['a', 'b', path(variables), path(variables)])}"
        if kind == "call":
            return f"{rng.choice(predicates)}({path(variables)}, {path(variables)})"
        inner = ", ".join(goal(variables, predicates, depth + 1) for _ in range(rng.randint(1, 2)))
        return f"not({inner})" if kind == "not" else f"freeze({path(variables)}, {inner})"

    def body(variables, predicates):
        return [goal([*variables, *variables, "Free"], predicates) for _ in range(rng.randint(0, 3))]

    lines = []
    for left in "SAB":
        for rank in range(rng.randint(2, 3)):
            size = rng.choice([0, 1, 2, 2, 2, 3])
            right = rng.choices("SABABxy", k=size) if rank else [rng.choice("xy")]
            variables = [left, *(f"C{place}" for place, it in enumerate(right) if it.isupper())]
            skeleton = " ".join(f"{it}:C{place}" if it.isupper() else it for place, it in enumerate(right))
            lines.append(", ".join([f"{left} -> {skeleton or '[]'}", *body(variables, ["p", "q"])]))
    for name, others in (("p", ["q"]), ("q", [])):
        lines += [f"{name}(X, Y): {', '.join(body('XY', others))}" for _ in range(2)]
    return "".join(f"{line};\n" for line in lines)


def is_endless(error):
    return "never" in error.diagnostic.message or "too many" in error.diagnostic.message


def random_case(seed):
    """The engine, and the listings of each short sentence; None if they are endless, or too many."""
    engine = Engine(random_grammar(seed), seconds=1)
    try:
        if any(engine.count(" ".join(words)) > 200 for words in SENTENCES):
            return None
    except SygideError as error:
        assert is_endless(error)
        return None
    return engine, Counter(text for words in SENTENCES for text in engine.texts(" ".join(words)))


@cache
def random_cases():
    """Each with its seed."""
    cases = [(seed, *case) for seed in range(int(os.environ.get("SEEDS", 80))) if (case := random_case(seed))]
    assert sum(len(expected) > 2 for _, _, expected in cases) > 15
    return cases
