"""What a formalism shows of a step besides its trees."""

from dataclasses import dataclass

from sygide.core.scenes import View
from sygide.debug.recording import Recording
from sygide.debug.requests import Request
from sygide.debug.session import Session


def views_at(recording: Recording, step: int, selection: tuple[int, int] | None = None) -> list[View]:
    """In the answer, the events that lines lead to are steps."""
    stages = recording.stages()
    if not stages:
        return []
    first = recording.event_number(stages[recording.chronicle[step].stage].start)
    point = recording.point_at(step, *selection) if selection else None

    def placed(view: View) -> View:
        lines = [
            line if line.event is None else line._replace(event=recording.step_of(first + line.event))
            for line in view.lines
        ]
        return view._replace(lines=lines)

    return [placed(view) for view in recording.scene_at(step).views(point)]


@dataclass(frozen=True)
class ReadViews(Request[list[View]]):
    """At the current step. `selection` is a point's dimension and index."""

    selection: tuple[int, int] | None = None

    def answer(self, session: Session) -> list[View]:
        recording = session.recording
        return views_at(recording, recording.position, self.selection) if recording else []
