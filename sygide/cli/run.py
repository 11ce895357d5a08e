"""`sygide run`"""

import gc
import signal
import sys
import threading
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING

from sygide.cli.console import tell
from sygide.cli.inputs import documents_of, target_of
from sygide.cli.opening import built, choices_of, default_name, pipeline_of
from sygide.core.events import Listener, RuleInfo
from sygide.core.names import counted
from sygide.formats import Unit
from sygide.sygmart.files import Access
from sygide.workspace.corpus.dependence import ties_of
from sygide.workspace.corpus.merging import Merger
from sygide.workspace.corpus.progress import Progress
from sygide.workspace.corpus.reading import Reader, no_input
from sygide.workspace.corpus.running import Job, Meter, Runner
from sygide.workspace.corpus.sharing import shared_out
from sygide.workspace.pipeline import Pipeline

if TYPE_CHECKING:
    from sygide.debug.profile import Costs


def main(options: Namespace) -> int:
    build, access = built(options, warns=True), Access(tuple(options.allow_files))
    pipeline = pipeline_of(build, options, access)
    names = options.inputs or ([default_name(build, options)] if pipeline.needs_input else [])
    documents = documents_of(names, options, build.project, pipeline)
    target, ties = target_of(options.output, names, documents), ties_of(pipeline)
    choices = choices_of(options, access)
    job = Job(build.project.root, options.project, choices, options.to, options.list_rules, _meter(options))
    runner = Runner(job, build, pipeline)
    runner.watch = partial(_tracer, pipeline) if options.trace else None
    merger = Merger(runner, target, Progress(documents, is_wanted=not options.trace))
    # What is compiled lives to the end, so the collector need not look through it for each tree.
    gc.freeze()
    # Points are cyclic, and are freed fastest in small lots, while they are still in the processor's cache.
    gc.set_threshold(10_000, 20, 25)
    with ExitStack() as stack:
        stack.callback(_list_all, merger, runner, options)
        stack.enter_context(_interruptible())
        reader = Reader(pipeline.input_format, options.source, keeps_texts="length" in ties or "text" in ties)
        pieces = stack.enter_context(closing(reader)).pieces(documents) if documents else no_input()
        results = shared_out(pieces, runner, documents, ties, options.jobs, options.scheduler, tell)
        merger.merge(stack.enter_context(closing(results)))
    if merger.failed and merger.done:
        tell(f"sygide: {counted(merger.done, 'input')} ran, and {merger.failed:,} failed")
    return int(bool(merger.failed))


@contextmanager
def _interruptible() -> Iterator[None]:
    """Being told to end leaves no more behind than Ctrl-C does."""
    with ExitStack() as undo:
        for number in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
            if threading.current_thread() is threading.main_thread() and not signal.getsignal(number):
                undo.callback(signal.signal, number, signal.signal(number, lambda it, _: sys.exit(128 + it)))
        yield


def _meter(options: Namespace) -> Meter | None:
    if not options.profile:
        return None
    from sygide.debug.profile import meter  # Other runs start faster without the debugger.

    return meter


def _tracer(pipeline: Pipeline, unit: Unit) -> Listener:
    from sygide.debug.trace import Tracer

    tell(f"input {unit.span}: {unit.title}")
    return Tracer(pipeline.variable, tell)


def _list_all(merger: Merger, runner: Runner, options: Namespace) -> None:
    merger.add(runner.tally())  # An interrupted batch has not been told.
    if options.profile:
        _list_costs(merger.costs)
    if options.list_rules:
        list_rules(merger.counts())
        _list_unknown(merger.unknown)


def list_rules(counts: list[tuple[RuleInfo, int]]) -> None:
    sys.stdout.flush()
    width = max((len(rule.name) for rule, _ in counts), default=0) + 1
    for (path, grammar), rules in groupby(counts, lambda count: (count[0].span.path, count[0].grammar)):
        tell(f"{grammar} ({path})")
        for rule, count in rules:
            tell(f"  {rule.name + '*':{width}} {count:>7,}" if count else f"  {rule.name}")


def _list_costs(costs: "Costs") -> None:
    from sygide.debug.profile import heading, ranked, row

    sys.stdout.flush()
    tell(f"{heading()}  rule")
    for rule, cost in ranked(costs):
        tell(f"{row(cost)}  {rule.name} in {rule.grammar} ({rule.span.path}:{rule.span.line})")


def _list_unknown(unknown: Counter[str]) -> None:
    if unknown:
        tell("unknown words")
    for word, count in unknown.most_common():
        tell(f"  {count:>7,} {word}")
