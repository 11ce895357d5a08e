"""Our chart parser beside NLTK's, on the same grammars and sentences. Needs `pip install '.[bench]'`.

python benchmarks/unification.py [COMMANDTALK_FOLDER]
"""

import gc
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from operator import attrgetter
from pathlib import Path
from time import process_time

from harness import DATA, SYGIDE, agree, measured, skip, tell
from wide_grammar import SENTENCES, WideGrammar

from sygide.core.source import Source
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices

TARGET = 10  # per cent of NLTK's time
# NLTK has left-corner parsers only for plain grammars.
PLAIN_PARSERS = ["chart.LeftCornerChartParser", "earleychart.IncrementalLeftCornerChartParser"]
FEATURE_PARSERS = ["featurechart.FeatureChartParser", "earleychart.FeatureIncrementalChartParser"]


def timed(work: Callable, *arguments: object) -> tuple[float, object]:
    """Neither side pays for collecting the other's garbage, or its own."""
    gc.collect()
    gc.disable()
    start = process_time()
    result = work(*arguments)
    return process_time() - start, result


def our_counts(pipeline, sentences: list[str]) -> list[int]:
    units = pipeline.text_format.units(Source("sentences", "\n".join(sentences)))
    return [pipeline.run(pipeline.read(pipeline.text_format, unit)).readings.count for unit in units]


def charts(parser, sentences: list[str]) -> list:
    """None for a sentence with an unknown word."""
    found = []
    for sentence in sentences:
        try:
            found.append(parser.chart_parse(sentence.split()))
        except ValueError:
            found.append(None)
    return found


def compare(path: Path, text: str, sentences: list[str], their_parsers: list[str]) -> None:
    import nltk

    name, given = path.stem, path.parent.with_suffix(".txt")
    path.parent.mkdir()
    path.write_text(text, encoding="utf-8")
    given.write_text("\n".join(sentences), encoding="utf-8")
    command = [*SYGIDE, "run", path.parent, given, "--to", "count"]
    with warnings_hidden():
        process = measured(command, environment=cold(path, "run"))
    os.environ.update(cold(path, "load"))
    loading, pipeline = timed(lambda: Builder(path.parent).build().pipeline(Choices()))
    parsing, counts = timed(our_counts, pipeline, sentences)
    kind = nltk.grammar.FeatureGrammar if path.suffix == ".fcfg" else nltk.CFG
    their_loading, grammar = timed(kind.fromstring, text)
    best = float("inf")
    for parser in their_parsers:
        # NLTK gives up after 5 s unless told otherwise. Listing its trees is not timed.
        seconds, found = timed(charts, attrgetter(parser)(nltk.parse)(grammar, max_time=None), sentences)
        agree(name, counts, [sum(1 for _ in it.parses(grammar.start())) if it else 0 for it in found])
        best = min(best, seconds)
    detail = f"{parsing:.2f} s against {best:.2f} s; {sum(counts):,} readings"
    tell(f"parsing against NLTK, {name}", 100 * parsing / best, TARGET, "%", detail)
    detail = f"{loading:.2f} s against {their_loading:.2f} s"
    tell(f"loading against NLTK, {name}", 100 * loading / their_loading, unit="%", detail=detail)
    tell(f"the whole process, {name}", process.seconds, unit="s", detail=f"{process.megabytes:.0f} MB")


@contextmanager
def warnings_hidden() -> Iterator[None]:
    """CommandTalk's sentences have unknown words."""
    kept = os.dup(2)
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), 2)
    try:
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)


def cold(grammar: Path, use: str) -> dict[str, str]:
    """An environment with an empty cache."""
    return {**os.environ, "XDG_CACHE_HOME": f"{grammar.parent}-{use}"}


def main(temporary: Path, folder: Path) -> None:
    compare(temporary / "wide/wide.fcfg", WideGrammar().text(), SENTENCES, FEATURE_PARSERS)
    if not folder.is_dir():
        skip("parsing against NLTK, commandtalk", f"there is no {folder}")
        return
    lines = (folder / "commandtalk_sentences.txt").read_text("latin-1").splitlines()
    sentences = [line.partition(":")[2].strip() for line in lines if line[:1].isdigit()]
    text = (folder / "commandtalk.cfg").read_text("latin-1")
    compare(temporary / "commandtalk/commandtalk.cfg", text, sentences, PLAIN_PARSERS)


if __name__ == "__main__":
    if find_spec("nltk"):
        with tempfile.TemporaryDirectory() as made:
            main(Path(made), Path(sys.argv[1]) if sys.argv[1:] else DATA / "commandtalk")
    else:
        skip("parsing against NLTK", "NLTK is not installed: pip install '.[bench]'")
