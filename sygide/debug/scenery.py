"""The scenes of the steps that are looked at. Each is made once, so that its points keep their identity."""

from collections.abc import Callable, Iterator

from sygide.core.events import Event, StageFinished, Stepped
from sygide.core.scenes import Scene
from sygide.core.structure import Structure
from sygide.debug.moments import Mark, Role
from sygide.debug.window import Result

_KEPT = 16
_NONE = Scene()


class Scenery:
    def __init__(self) -> None:
        self._made: dict[Callable[[], Scene], Scene] = {}

    def of(self, event: Event) -> Scene:
        """The journalled trees must be as they were at the event."""
        make = event.scene if isinstance(event, Stepped | StageFinished | Result) else None
        if make is None:
            return _NONE
        scene = self._made[make] = self._made.pop(make) if make in self._made else make()
        if len(self._made) > _KEPT:
            del self._made[next(iter(self._made))]
        return scene


def marks_of(scene: Scene, structure: Structure) -> Iterator[Mark]:
    marked = {it.point: it for it in scene.marks}
    for dimension, holder in enumerate(structure.holders if marked else ()):
        for index, point in enumerate(holder.descendants()):
            if mark := marked.get(point):
                yield Mark(dimension, index, mark.name, Role(mark.part))
