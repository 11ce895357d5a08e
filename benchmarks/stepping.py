"""How long a step takes in a long run, and how much memory the run holds.

python benchmarks/stepping.py [APPLICATIONS]
"""

import asyncio
import os
import random
import resource
import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from harness import agree, tell

from sygide.debug.engine import Engine
from sygide.debug.inputs import Typed
from sygide.debug.moments import Grain
from sygide.debug.requests import Compile, GoTo, Look, Request, Run, Step, Stride
from sygide.debug.session import Session

LEAVES, SAMPLES, LIMIT_MS = 100, 200, 50
VARIABLES = "DEFINIT d. DECLARE node. CHAINE: w. ARITH: n. FIN node. FIN d."
GRAMMAR = """&REFER(d,count). &GRAMMAIRE.
&ENTREE: count(I).
  add: X / X: (w='leaf') & (n<{turns}) => X / X:X(n=n(X)+1).
--> %STOP.
&FIN."""


@dataclass(frozen=True)
class Held(Request[tuple[range, int]]):
    """The steps whose trees are held, and the engine's peak memory in MB."""

    def answer(self, session: Session) -> tuple[range, int]:
        assert session.recording
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return session.recording.held, peak >> (20 if sys.platform == "darwin" else 10)


async def timed(engine: Engine, move: Request[None]) -> float:
    """Milliseconds to move and get the new trees, as the IDE does."""
    start = time.perf_counter()
    await engine.ask(move)
    await engine.ask(Look())
    return 1000 * (time.perf_counter() - start)


async def measure(root: Path, applications: int) -> None:
    (root / "d.var").write_text(VARIABLES)
    (root / "count.telesi").write_text(GRAMMAR.format(turns=applications // LEAVES))
    (root / "sygide.toml").write_text("[limits]\nseconds = 600\n")
    engine, chance = Engine(root), random.Random(0)
    try:
        build = await engine.ask(Compile())
        start = time.perf_counter()
        run = await engine.ask(Run(Typed(f"(s{' leaf' * LEAVES})")))
        assert run.output, (build.diagnostics, run.diagnostics)
        seconds, (held, _) = time.perf_counter() - start, await engine.ask(Held())
        agree("the number of applications", run.counts[0][1], applications // LEAVES * LEAVES)
        detail = f"{held.stop:,} steps, {len(held):,} held"
        tell(f"recording {applications:,} applications", seconds, unit="s", detail=detail)
        moves = {"rule": Step(Grain.RULE), "rule back": Step(Grain.RULE, False)}
        strides = {"over": Stride("over"), "over back": Stride("over", False)}
        for name, move in {**moves, **strides}.items():
            times = []
            for step in sorted(chance.sample(held[2:], SAMPLES)):
                await timed(engine, GoTo(step))
                times.append(await timed(engine, move))
            tell(
                f"slowest step: {name}",
                max(times),
                LIMIT_MS,
                "ms",
                f"median {statistics.median(times):.1f} ms",
            )
        await timed(engine, GoTo(-1))
        tell("from the end to the start", await timed(engine, GoTo(0)), unit="ms")
        tell("the engine's peak memory", (await engine.ask(Held()))[1], unit="MB")
    finally:
        await engine.close()


if __name__ == "__main__":
    from stepping import measure as importable  # The engine's process must find `Held` by its module.

    with tempfile.TemporaryDirectory() as folder:
        count = int(sys.argv[1]) if sys.argv[1:] else 100_000
        os.environ["XDG_CACHE_HOME"] = str(Path(folder, "cache"))
        (project := Path(folder, "project")).mkdir()
        asyncio.run(importable(project, count))
