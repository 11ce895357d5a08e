"""Turns what the user asks for into requests to the engine, and its answers into states."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from sygide.core.diagnostics import SygideError, printable
from sygide.debug.breakpoints import Breakpoint, Continue
from sygide.debug.engine import Engine
from sygide.debug.inputs import Input, Sentence
from sygide.debug.requests import Compile, Follow, GoTo, Keep, Look, Pick, Request, Resume, Run, Step, Stride
from sygide.debug.session import NO_INPUT, BuildProgress, BuildReport, Cancelled, RunReport
from sygide.ide.state import State

_SEARCHING = "looking for a breakpoint"
_PASSING_SECONDS = 0.25
_REST_SECONDS = 2.0  # after which a build is written to the cache folder


class Controller:
    def __init__(
        self, root: Path, on_change: Callable[[State, State], None], tell: Callable[[str], None]
    ) -> None:
        self.engine = Engine(root)
        self.engine.on_progress = self._show_progress
        self.state = self._shown = State()
        self._delay: asyncio.TimerHandle | None = None
        self.input: Input | None = None
        self.stage: str | None = None  # the title of the one that each run rests at, if not the last
        self._on_change, self._tell = on_change, tell
        self._aimed: int | None = None  # the stage asked for, until it is on show
        self._reading: int | None = None  # likewise, the reading
        self._must_build = True
        self._resumes = False  # whether the next run goes back to the place of this one
        self._tasks: set[asyncio.Task[None]] = set()
        self._latest: dict[str, asyncio.Task[None]] = {}
        self._keeping: asyncio.Task[None] | None = None

    @property
    def idle(self) -> bool:
        return not self._tasks

    def rebuild(self) -> None:
        self._must_build = self._resumes = True
        self._start(self._refresh, replacing="run")

    def choose(self, input_: Input) -> None:
        self.input, self._resumes, self._reading = input_, False, None
        self._start(self._refresh, replacing="run")

    def choose_reading(self, rank: int) -> None:
        self._resumes, self._reading = False, rank
        self._start(self._refresh, replacing="run")

    def shift_reading(self, way: int) -> None:
        run = self.state.run
        if run.readings and run.readings > 1:
            here = run.reading if self._reading is None else self._reading
            self.choose_reading((here + way) % run.readings)
        else:
            self._tell("There is no other reading.")

    def run_writing(self) -> None:
        """No later run replaces this one, since the very files that it writes set one off."""
        if self.input is None or not self.state.build.ok:
            self._tell("Nothing was written: there is no run to make.")
        else:
            self._start(partial(self._write, self.input))

    def cancel(self) -> None:
        if self.state.activity == _SEARCHING:
            self.engine.interrupt()
        elif self.state.activity:
            self.engine.interrupt()
            self._drop("run")
            self._set(activity="", stale="run cancelled")

    def step(self, move: Step | Stride) -> None:
        """A step onwards from the end, where every run lands, starts from the beginning."""
        moment = self.state.moment
        again = move.forwards and self.idle and moment is not None and moment.is_last
        self._move(GoTo(0) if again else move)

    def proceed(self, breakpoints: tuple[Breakpoint, ...], forwards: bool) -> None:
        """Onwards from the end, the search starts from the beginning."""

        async def search(request: Continue) -> None:
            self._set(activity=_SEARCHING)
            try:
                hit = await self.engine.ask(request)
            except Cancelled:
                return
            except SygideError as error:
                self._tell(f"A breakpoint cannot be tested: {error.diagnostic.message}")
                return
            finally:
                if self.state.activity == _SEARCHING:
                    self._set(activity="")
            if hit is None:
                self._tell(f"No breakpoint is met {'from here on' if forwards else 'before here'}.")
            elif hit.detail:
                self._tell(f"{hit.breakpoint.title}: {hit.detail}")
            self._start(self._look, replacing="look")

        if (moment := self.state.moment) and self.state.activity in ("", _SEARCHING):
            afresh = forwards and self.idle and moment.is_last
            self._start(partial(search, Continue(breakpoints, forwards, afresh)))

    def go_to(self, step: int) -> None:
        self._move(GoTo(step))

    def go_to_end(self) -> None:
        self.stage = None
        self.go_to(-1)

    def choose_stage(self, index: int) -> None:
        """Show a stage's result, now and after each run."""
        stages, self._aimed = self.state.run.stages, index
        if stages[index].end is None or (index == len(stages) - 1 and self.state.run.output is not None):
            self.go_to_end()
        else:
            self.stage = stages[index].title
            self.go_to(stages[index].end or 0)

    def shift_stage(self, way: int) -> None:
        """From within a stage, the next result is its own."""
        moment, stages = self.state.moment, self.state.run.stages
        if self._aimed is not None and not self.idle:
            self.choose_stage((self._aimed + way) % len(stages))
        elif moment and stages:
            within = moment.step < (stages[moment.stage].end or 0)
            self.choose_stage((moment.stage + (0 if within and way > 0 else way)) % len(stages))

    def follow(self, dimension: int, point: int) -> None:
        async def ask() -> None:
            if not await self.engine.ask(Follow(dimension, point)):
                self._tell("Enter opens the search of a word in OPALE's result, or of a leaf before AGATE.")

        self._start(ask)
        self._start(self._look, replacing="look")

    async def close(self) -> None:
        for task in filter(None, (*self._tasks, self._keeping, self._delay)):
            task.cancel()
        await self.engine.close()

    def _show_progress(self, progress: BuildProgress) -> None:
        """The first news also gives the files, so that they can be edited meanwhile."""
        if self.state.activity.startswith("compiling"):
            build = self.state.build
            if not build.files:
                build = BuildReport(files=progress.files, inputs=progress.inputs, is_pending=True)
            self._set(build=build, activity=f"compiling {printable(progress.path)}, {progress.share:.0%}")

    async def _keep_at_rest(self) -> None:
        await asyncio.sleep(_REST_SECONDS)
        while not self.idle:
            await asyncio.sleep(_REST_SECONDS)
        if self.engine.pid:
            with suppress(Cancelled, SygideError):
                await self.engine.ask(Keep())

    async def _refresh(self) -> None:
        if self._must_build:
            self._set_in_passing(activity="compiling")
            build = await self.engine.ask(Compile())
            self._must_build = False
            self._set_in_passing(build=build, run_problems=())
        build = self.state.build
        if self.input is None and not build.needs_input:
            self.input = NO_INPUT
        elif self.input is None and build.inputs:
            self.input = Sentence(build.inputs[0])
        if self.input is None:
            self._set(activity="")
            return
        self._set_in_passing(activity="running")
        picked = await self.engine.ask(Pick(self.input))
        self.input = picked.input
        file = picked.input.path if isinstance(picked.input, Sentence) else self.state.file
        self._set_in_passing(picked=picked, file=file, run_problems=())
        if build.ok:
            resumes = self._resumes and self._reading is None
            request = Resume(picked.input) if resumes else Run(picked.input, reading=self._reading)
            await self._show(await self.engine.ask(request))
        else:
            self._set(activity="", stale="the grammar has errors")

    async def _write(self, input_: Input) -> None:
        self._set(activity="running")
        run = await self.engine.ask(Run(input_, writes=True))
        faults = [problem.message for problem in run.diagnostics if problem.is_error]
        self._tell(f"The run stopped: {faults[0]}" if faults else "The grammar ran, and could write files.")
        if (rerun := self._latest.get("run")) is None or rerun.done():
            await self._show(run)

    async def _show(self, run: RunReport) -> None:
        if not run.recorded:
            self._set(activity="", run_problems=run.diagnostics, stale="the input cannot be run")
            return
        if run.resumed is False:
            self._tell("The step that you were at is not in the new run.")
        end = next((stage.end for stage in run.stages if stage.title == self.stage), None)
        if end and not run.resumed:
            await self.engine.ask(GoTo(end))
        moment = await self.engine.ask(Look())
        self._aimed = self._reading = None
        output = self.state.output if run.output is None else run.output
        self._set(activity="", stale="", run=run, run_problems=run.diagnostics, output=output, moment=moment)

    def _move(self, request: Request[None]) -> None:
        if self.state.moment is not None:
            self._start(lambda: self.engine.ask(request))
            self._start(self._look, replacing="look")

    async def _look(self) -> None:
        moment = await self.engine.ask(Look())
        # A newer run's moment must wait for that run's report, which tells its stages.
        if moment and self.state.moment and moment.run == self.state.moment.run:
            self._aimed = None
            self._set(moment=moment)
        elif not self.state.activity:  # The recording on show is gone.
            self.rebuild()

    def _start(self, work: Callable[[], Awaitable[None]], replacing: str = "") -> None:
        if self._keeping:
            self._keeping.cancel()
        self._keeping = asyncio.create_task(self._keep_at_rest())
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
        self.state = replace(self.state, **changes)
        self._publish()

    def _set_in_passing(self, **changes: Any) -> None:
        """A state that is only drawn if it lasts: drawing it would delay the next."""
        self.state = replace(self.state, **changes)
        self._delay = self._delay or asyncio.get_running_loop().call_later(_PASSING_SECONDS, self._publish)

    def _publish(self) -> None:
        if self._delay:
            self._delay.cancel()
        previous, self._shown, self._delay = self._shown, self.state, None
        self._on_change(self.state, previous)
