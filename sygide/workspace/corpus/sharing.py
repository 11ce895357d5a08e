"""Choosing who runs the batches."""

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from sygide.core.diagnostics import SygideError
from sygide.workspace.corpus.cutting import Batch
from sygide.workspace.corpus.dependence import Tie, reads_outside
from sygide.workspace.corpus.reading import Document, Piece
from sygide.workspace.corpus.running import Event, Runner

if TYPE_CHECKING:
    from sygide.workspace.corpus.cluster import Cluster
    from sygide.workspace.corpus.processes import Processes

Results = Generator[tuple[Piece, Iterable[Event]], None, None]


def shared_out(
    pieces: Iterable[Piece],
    runner: Runner,
    documents: Sequence[Document],
    ties: Mapping[str, Tie],
    jobs: int,
    scheduler: str | None,
    say: Callable[[str], None],
) -> Results:
    """Each piece with its events. Closing this ends the workers."""
    if (jobs > 1 or scheduler) and (reason := _why_in_sequence(runner, ties)):
        say(reason)
        jobs, scheduler = 1, None
    if scheduler and (tie := ties.get("text") or (reads_outside(runner.pipeline) and ties.get("file"))):
        say(f"{tie[1]}: note: running on this machine: {tie[0]}, which the cluster cannot reach")
        scheduler = None
    # The imports wait until here, so that a run in sequence starts faster.
    if scheduler:
        from sygide.workspace.corpus.cluster import Cluster, files_to_send

        corpus = {Path(it.name).resolve() for it in documents}
        files = files_to_send(runner.build.project, "file" in ties, corpus)
        yield from _by(Cluster(scheduler, runner.job, files), pieces)
    elif jobs > 1:
        from sygide.workspace.corpus.processes import Processes

        yield from _by(Processes(runner, jobs), pieces)
    else:
        yield from ((it, runner.events(it) if isinstance(it, Batch) else ()) for it in pieces)


def _why_in_sequence(runner: Runner, ties: Mapping[str, Tie]) -> str | None:
    if tie := ties.get("state"):
        return f"{tie[1]}: note: running in sequence, as one input may affect the next: {tie[0]}"
    return "sygide: note: running in sequence, to tell the trace as it goes" if runner.watch else None


def _by(workers: "Processes | Cluster", pieces: Iterable[Piece]) -> Results:
    from sygide.workspace.corpus.processes import Lost

    try:
        with closing(workers):
            yield from workers.results(pieces, lambda piece: isinstance(piece, Batch))
    except Lost as lost:
        batch = lost.task
        assert isinstance(batch, Batch)
        message = f"{lost.diagnostic.message}: this input, or one soon after it"
        raise SygideError(message, batch.source.span(*batch.extents[0])) from None
