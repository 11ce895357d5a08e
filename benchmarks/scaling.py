"""How TELESI's time grows with the depth of a tree, its width, and the number of rules."""

import gc
import os
import time
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from harness import agree, tell

from sygide.core.source import Source
from sygide.formats import FORMATS
from sygide.workspace.build import Builder

BRACKET = FORMATS["bracket"]
SHAPES = {
    "a chain": (10_000, lambda size, name: f"({name} " * size + "end" + ")" * size),
    "siblings": (100_000, lambda size, name: "(top" + f" {name}" * size + ")"),
}
RELABELLINGS = [
    ("a chain", "X / X: w='a' => X / X:X(w='b')"),
    ("siblings", "X / X: w='a' => X / X:X(w='b')"),
    ("siblings", "P(X) / X: w='a' => P(X) / X:X(w='b')"),  # one pass for each sibling
]
LEXICALISED = {
    "at the root": "X / X: w='{0}' => X / X:X(w='done')",
    "under the root": "X(Y) / X: w='NP'; Y: w='{0}' => X(Y) / Y:Y(w='done')",
}


def timed(rules, text):
    """The least processor time of three runs, reading and writing included; and the output."""
    with TemporaryDirectory() as name:
        body = "\n".join(f"r{rank}: {rule}." for rank, rule in enumerate(rules))
        Path(name, "d.var").write_text("DEFINIT d. DECLARE b. CHAINE: w. FIN b. FIN d.")
        Path(name, "g.telesi").write_text(
            f"&REFER(d,g). &GRAMMAIRE. &ENTREE: main(I).\n{body}\n--> %STOP. &FIN."
        )
        build = Builder(Path(name)).build()
    gc.collect()
    gc.freeze()
    times = []
    for _ in range(3):
        start, pipeline = time.process_time(), build.pipeline()
        runs = (pipeline.run(pipeline.read(BRACKET, unit)) for unit in BRACKET.units(Source("in", text)))
        output = "".join(pipeline.write(outcome, BRACKET) for outcome in runs)
        times.append(time.process_time() - start)
    return min(times), output


def relabellings():
    for shape, rule in RELABELLINGS:
        size, tree = SHAPES[shape]
        times = []
        for points in (size // 10, size):
            seconds, output = timed([rule], tree(points, "a"))
            agree(shape, output, tree(points, "b") + "\n")
            times.append(seconds)
        tell(
            f"{shape} of {size:,}, schema {rule.split()[0]}, against a tenth",
            times[1] / times[0],
            15,
            detail=f"{times[1]:.2f} s",
        )


def lexicons():
    """The same 100 rules apply in both grammars."""
    random = Random(0)
    words = [f"w{random.randrange(100)}" for _ in range(40_000)]
    sentence = "(S (NP the {}) (VP sees (NP a {}) (PP of (NP {} (NP {})))))\n"
    text = "".join(sentence.format(*words[start : start + 4]) for start in range(0, len(words), 4))
    for place, rule in LEXICALISED.items():
        (few, small), (many, large) = (
            timed([rule.format(f"w{it}") for it in range(count)], text) for count in (100, 10_000)
        )
        agree(place, (small, large.count("done")), (large, len(words)))
        tell(f"10,000 rules with a word {place}, against 100", many / few, 2, detail=f"{many:.2f} s")


if __name__ == "__main__":
    with TemporaryDirectory() as cache:
        os.environ["XDG_CACHE_HOME"] = cache
        gc.set_threshold(50_000)
        relabellings()
        lexicons()
