"""Our chart parser beside NLTK's, on the same grammars and sentences. Needs `pip install '.[bench]'`.

python benchmarks/unification.py [COMMANDTALK_FOLDER]
"""

import gc
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import perf_counter, process_time

import nltk
from nltk.parse import chart, earleychart, featurechart
from wide_grammar import SENTENCES, WideGrammar

from sygide.core.source import Source
from sygide.workspace.build import Builder
from sygide.workspace.pipeline import Choices

TARGET = 10
# NLTK has left-corner parsers only for plain grammars.
PLAIN_PARSERS = chart.LeftCornerChartParser, earleychart.IncrementalLeftCornerChartParser
FEATURE_PARSERS = featurechart.FeatureChartParser, earleychart.FeatureIncrementalChartParser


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


def whole_process(folder: str, sentences: list[str]) -> float:
    command = [Path(sys.executable).with_name("sygide"), "run", folder, "-", "--to", "count"]
    start = perf_counter()
    subprocess.run(command, input="\n".join(sentences), text=True, capture_output=True, check=True)
    return perf_counter() - start


def compare(name: str, text: str, sentences: list[str]) -> bool:
    has_features = name.endswith(".fcfg")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(text, encoding="utf-8")
        loading, pipeline = timed(lambda: Builder(Path(folder)).build().pipeline(Choices()))
        parsing, counts = timed(our_counts, pipeline, sentences)
        process = whole_process(folder, sentences)
    print(f"{name}: {len(sentences)} sentences, {sum(counts):,} readings")
    print(f"  {'sygide':34} loads in {loading:6.2f} s, parses in {parsing:6.2f} s; whole run {process:.2f} s")
    their_loading, grammar = timed(
        (nltk.grammar.FeatureGrammar if has_features else nltk.CFG).fromstring, text
    )
    best = float("inf")
    for parser in FEATURE_PARSERS if has_features else PLAIN_PARSERS:
        # NLTK gives up after 5 s unless told otherwise. Listing its trees is not timed.
        seconds, found = timed(charts, parser(grammar, max_time=None), sentences)
        theirs = [sum(1 for _ in it.parses(grammar.start())) if it else 0 for it in found]
        print(
            f"  {parser.__name__:34} loads in {their_loading:6.2f} s, parses in {seconds:6.2f} s", flush=True
        )
        if theirs != counts:
            sys.exit(f"the counts differ: {counts} against NLTK's {theirs}")
        best = min(best, seconds)
    together = (their_loading + best) / (loading + parsing)
    print(f"  the counts agree; {best / parsing:.1f} times as fast at parsing, {together:.1f} with loading")
    return best / parsing >= TARGET


def main() -> None:
    met = [compare("wide.fcfg", WideGrammar().text(), SENTENCES)]
    for folder in map(Path, sys.argv[1:2]):
        lines = (folder / "commandtalk_sentences.txt").read_text("latin-1").splitlines()
        sentences = [line.partition(":")[2].strip() for line in lines if line[:1].isdigit()]
        met.append(compare("commandtalk.cfg", (folder / "commandtalk.cfg").read_text("latin-1"), sentences))
    if not all(met):
        sys.exit(f"parsing is not {TARGET} times as fast")


if __name__ == "__main__":
    main()
