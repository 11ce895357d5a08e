"""Asks an engine for the page of its last run."""

from dataclasses import dataclass
from pathlib import Path

from sygide.core.diagnostics import SygideError
from sygide.debug.page.writer import Story, write_page
from sygide.debug.requests import Request
from sygide.debug.session import RunReport, Session


@dataclass(frozen=True)
class WritePage(Request[str]):
    root: Path
    run: RunReport
    variables: tuple[str, ...]

    def answer(self, session: Session) -> str:
        if session.recording is None or session.unit is None:
            raise SygideError("the run is gone; run it again, then export")
        fault = next((problem.message for problem in self.run.diagnostics if problem.is_error), "")
        story = Story(self.root, self.root, session.unit.title, self.run.output or "", fault, self.variables)
        return write_page(session.recording, story, session.check)
