"""What the benchmarks share: timing a whole process, and telling a figure beside its target."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("SYGIDE_DATA", ROOT.parent / "shared/data"))
SYGIDE = [sys.executable, "-m", "sygide"]


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float  # the peak of its largest process


class Disagreement(Exception):
    """Two outputs that should be equal are not, so their times mean nothing."""


def measured(command, output=os.devnull, given=os.devnull, runs=1, environment=None):
    """The quickest of so many runs."""
    costs = []
    for _ in range(runs):
        with Path(output).open("wb") as out, Path(given).open("rb") as source:
            start = time.perf_counter()
            process = subprocess.Popen(list(map(str, command)), stdin=source, stdout=out, env=environment)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        if code := os.waitstatus_to_exitcode(status):
            raise subprocess.CalledProcessError(code, command)
        unit = 2**20 if sys.platform == "darwin" else 2**10
        costs.append(Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit))
    return min(costs)


def agree(what, ours, theirs):
    if ours != theirs:
        raise Disagreement(f"{what}: the outputs differ")


def tell(work, figure, most=None, unit="", detail=""):
    verdict = "" if most is None else f"{'met' if figure <= most else 'MISSED'} (at most {most:g})"
    print(f"{work:58} {figure:9,.2f} {unit:5} {verdict:22} {detail}".rstrip(), flush=True)


def skip(work, reason):
    print(f"{work:58} skipped: {reason}", flush=True)
