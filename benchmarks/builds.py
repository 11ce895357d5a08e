"""How long a project takes to open, and a save to reach the trees, in the real IDE with no terminal."""

import asyncio
import os
import pty
import select
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import big_project
from harness import ROOT, SYGIDE, agree, measured, tell

from sygide.debug.requests import Keep
from sygide.ide.app import Ide

SAVES = 9


async def until(condition):
    async with asyncio.timeout(120):
        while not condition():
            await asyncio.sleep(0.002)


async def redrawn(bench, before):
    """Wait for the trees of a new run to be on the screen."""
    controller, painted = bench.controller, asyncio.Event()
    await until(lambda: controller.state.moment is not before and controller.idle)
    bench.call_after_refresh(painted.set)
    await painted.wait()


async def save_time(bench, name, old, new):
    """The median, in milliseconds. Each save writes a new `new`, and the run must show it."""
    bench.tabs.open(name)
    await until(lambda: bench.tabs.current and bench.tabs.current.file.name == name)
    editor, times = bench.tabs.current, []
    *above, line = editor.text[: editor.text.index(old)].split("\n")
    for turn in range(SAVES):
        mark = "z" * (turn + 1)
        editor.replace(new.format(mark), (len(above), len(line)), (len(above), len(line) + len(old)))
        old = new.format(mark)
        await asyncio.sleep(0.15)
        before, start = bench.controller.state.moment, time.perf_counter()
        await bench.action_command("save")
        await redrawn(bench, before)
        times.append(1000 * (time.perf_counter() - start))
        agree(f"{name} after a save", mark in bench.controller.state.output.lower(), True)
    editor.replace(new.format("y"), (len(above), len(line)), (len(above), len(line) + len(old)))
    await bench.action_command("save")
    await redrawn(bench, bench.controller.state.moment)
    return statistics.median(times)


async def session(root, title, most_to_open, edits=(), most_to_save=None):
    start = time.perf_counter()
    async with Ide(root).run_test(size=(160, 48)) as pilot:
        await until(lambda: pilot.app.workbench and pilot.app.workbench.tabs.current)
        bench, editable = pilot.app.workbench, time.perf_counter() - start
        await redrawn(bench, None)
        tell(title, time.perf_counter() - start, most_to_open, "s", f"editable after {editable:.1f} s")
        output = bench.controller.state.output
        for what, *edit in edits:
            tell(f"  save to redrawn trees: {what}", await save_time(bench, *edit), most_to_save, "ms")
        await bench.controller.engine.ask(Keep())
    return output


def first_paint(root):
    """Seconds from the command to the project's name on a terminal."""
    ours, theirs = pty.openpty()
    start, seen = time.perf_counter(), b""
    environment = {**os.environ, "TERM": "xterm-256color", "COLUMNS": "160", "LINES": "48"}
    with subprocess.Popen(
        [*SYGIDE, root], stdin=theirs, stdout=theirs, stderr=theirs, env=environment
    ) as ide:
        try:
            while root.name.encode() not in seen:
                agree("the IDE's first paint", bool(select.select([ours], [], [], 30)[0]), True)
                seen += os.read(ours, 65536)
            return time.perf_counter() - start
        finally:
            ide.kill()
            os.close(ours)
            os.close(theirs)


def sample(folder):
    root = Path(shutil.copytree(ROOT / "sample_projects/french_english", folder / "french_english"))
    sentence, cold, warm = (folder / name for name in ("sentence.txt", "cold", "warm"))
    sentence.write_text((root / "examples.txt").read_text("utf-8").splitlines()[0] + "\n", "utf-8")
    command = [*SYGIDE, "run", root, sentence]
    tell("sygide run on one sentence, cold", measured(command, cold).seconds, unit="s")
    tell("sygide run on one sentence, warm", measured(command, warm, runs=5).seconds, 0.4, "s")
    agree("a cold run and a warm one", cold.read_bytes(), warm.read_bytes())
    tell("the IDE's first paint", min(first_paint(root) for _ in range(3)), 1, "s")
    edits = [
        ("an entry", "transfer.dct", "en='farm'", "en='farm{}'"),
        ("a rule", "6_transfer.telesi", "W:W(sense(DICT(W)));", "W:W(sense(DICT(W)); en=en(DICT(W))||'{}');"),
    ]
    asyncio.run(session(root, "opening french_english", None, edits, 100))


def generated(folder):
    big_project.write(root := folder / "big", rules=5000, entries=100_000, files=5)
    edits = [
        ("a rule", "step1.telesi", "gloss=gloss(DICT(X)); note='r4'", "gloss='{}'; note='r4'"),
        ("an entry", "step1.dct", "gloss='BABABA'", "gloss='{}'"),
    ]
    cold = asyncio.run(session(root, "opening 5,000 rules and 100,000 entries, cold", 15))
    warm = asyncio.run(session(root, "the same, warm", 2, edits, 300))
    agree("a cold opening and a warm one", cold, warm)


def lexicalised(folder):
    for rules in (100, 10_000):
        big_project.write(root := folder / f"lexicalised{rules}", rules, entries=100, files=1)
        cold, warm = root.with_suffix(".cold"), root.with_suffix(".warm")
        first, second = (measured([*SYGIDE, "run", root], it).seconds for it in (cold, warm))
        agree("a cold run and a warm one", cold.read_bytes(), warm.read_bytes())
        tell(
            f"sygide run with {rules:,} rules in one file, cold",
            first,
            unit="s",
            detail=f"warm {second:.2f} s",
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        for name in ("CACHE", "CONFIG", "STATE", "DATA"):
            os.environ[f"XDG_{name}_HOME"] = f"{temporary}/{name}"
        sample(Path(temporary))
        generated(Path(temporary))
        lexicalised(Path(temporary))
