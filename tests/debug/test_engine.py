import asyncio
import os
import signal
import subprocess
import sys

import pytest

from sygide.core.diagnostics import SygideError
from sygide.debug import wire
from sygide.debug.engine import Engine
from sygide.debug.inputs import Sentence, Typed
from sygide.debug.requests import Compile, Look, Run, Search
from sygide.debug.session import Cancelled


@pytest.fixture
async def engine(project):
    engine = Engine(project)
    yield engine
    await engine.close()


async def stuck_request(engine, project):
    """Reading a pipe that nobody writes to stands for work that hears no cancellation."""
    os.mkfifo(project / "pipe.ptb")
    request = asyncio.create_task(engine.ask(Run(Sentence("pipe.ptb"))))
    writer = await asyncio.to_thread(os.open, project / "pipe.ptb", os.O_WRONLY)
    return request, writer


async def test_answers_errors_and_dropped_requests(engine):
    assert (await engine.ask(Compile())).inputs == ("in.ptb",)
    dropped = asyncio.create_task(engine.ask(Run(Typed("(old cat)"))))
    kept = asyncio.create_task(engine.ask(Run(Typed("(new cat)"))))
    await asyncio.sleep(0)
    dropped.cancel()
    assert (await kept).output == "(new CAT)\n"
    with pytest.raises(SygideError, match="cannot read"):
        await engine.ask(Search("gone.ptb", ""))


async def test_a_dead_engine_is_reported_then_replaced(engine, project):
    request, writer = await stuck_request(engine, project)
    os.kill(engine.pid, signal.SIGKILL)
    with pytest.raises(SygideError, match="the engine stopped"):
        await request
    os.close(writer)
    assert await engine.ask(Look()) is None
    assert (await engine.ask(Run(Typed("(s cat)")))).output == "(s CAT)\n"


async def test_an_engine_deaf_to_cancelling_is_ended(engine, project):
    request, writer = await stuck_request(engine, project)
    pid = engine.pid
    engine.interrupt()
    with pytest.raises(Cancelled):
        await request
    os.close(writer)
    await engine.close()
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


def test_a_busy_engine_ends_when_its_parent_goes(project):
    os.mkfifo(project / "pipe.ptb")
    command = [sys.executable, "-m", "sygide.debug.server", str(project)]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        process.stdin.write(wire.pack(1, Run(Sentence("pipe.ptb"))))
        process.stdin.flush()
        with (project / "pipe.ptb").open("wb"):
            process.stdin.close()
            assert process.wait(timeout=60) == 0
