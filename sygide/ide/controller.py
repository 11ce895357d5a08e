"""Turns what the user asks for into requests to the engine, and its answers into states."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from sygide.core.diagnostics import SygideError
from sygide.debug.engine import Engine
from sygide.debug.inputs import Input, Sentence
from sygide.debug.moments import Grain
from sygide.debug.requests import Compile, GoTo, Look, Pick, Request, Run, Step
from sygide.debug.session import Cancelled
from sygide.ide.state import State


class Controller:
    def __init__(self, root: Path, on_change: Callable[[State, State], None]) -> None:
        self.engine = Engine(root)
        self.state = State()
        self.input: Input | None = None
        self._on_change = on_change
        self._must_build = True
        self._tasks: set[asyncio.Task[None]] = set()
        self._latest: dict[str, asyncio.Task[None]] = {}

    @property
    def idle(self) -> bool:
        return not self._tasks

    def rebuild(self) -> None:
        self._must_build = True
        self._start(self._refresh, replacing="run")

    def choose(self, input_: Input) -> None:
        self.input = input_
        self._start(self._refresh, replacing="run")

    def cancel(self) -> None:
        if self.state.activity:
            self.engine.interrupt()
            self._drop("run")
            self._set(activity="", stale="run cancelled")

    def step(self, grain: Grain, forwards: bool = True) -> None:
        """A step onwards from the end, where every run lands, starts from the beginning."""
        moment = self.state.moment
        again = forwards and self.idle and moment is not None and moment.is_last
        self._move(GoTo(0) if again else Step(grain, forwards))

    def go_to(self, step: int) -> None:
        self._move(GoTo(step))

    async def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        await self.engine.close()

    async def _refresh(self) -> None:
        if self._must_build:
            self._set(activity="compiling")
            build = await self.engine.ask(Compile())
            self._must_build = False
            self._set(build=build, run_problems=())
        build = self.state.build
        if self.input is None and build.inputs:
            self.input = Sentence(build.inputs[0])
        if self.input is None:
            self._set(activity="")
            return
        self._set(activity="running")
        picked = await self.engine.ask(Pick(self.input))
        self.input = picked.input
        self._set(picked=picked, run_problems=())
        if build.ok:
            await self._run(picked.input)
        else:
            self._set(activity="", stale="the grammar has errors")

    async def _run(self, input_: Input) -> None:
        run = await self.engine.ask(Run(input_))
        if not run.recorded:
            self._set(activity="", run_problems=run.diagnostics, stale="the input cannot be run")
            return
        moment = await self.engine.ask(Look())
        output = self.state.output if run.output is None else run.output
        self._set(activity="", stale="", run=run, run_problems=run.diagnostics, output=output, moment=moment)

    def _move(self, request: Request[None]) -> None:
        if self.state.moment is not None:
            self._start(lambda: self.engine.ask(request))
            self._start(self._look, replacing="look")

    async def _look(self) -> None:
        if moment := await self.engine.ask(Look()):
            self._set(moment=moment)
        elif not self.state.activity:  # The recording died with an earlier engine.
            self.rebuild()

    def _start(self, work: Callable[[], Awaitable[None]], replacing: str = "") -> None:
        task = asyncio.create_task(self._guarded(work))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        if replacing:
            self._drop(replacing)
            self._latest[replacing] = task

    def _drop(self, name: str) -> None:
        if task := self._latest.pop(name, None):
            task.cancel()

    async def _guarded(self, work: Callable[[], Awaitable[None]]) -> None:
        try:
            await work()
        except Cancelled:
            self._set(activity="", stale="run cancelled")
        except SygideError as error:
            self._set(activity="", stale="the run failed", run_problems=(error.diagnostic,))

    def _set(self, **changes: Any) -> None:
        previous, self.state = self.state, replace(self.state, **changes)
        self._on_change(self.state, previous)
