"""What the inspector knows beyond a snapshot: what has just changed, and the labels that are on no tree."""

from dataclasses import dataclass
from typing import NamedTuple

from sygide.core.snapshot import Numbering, Snapshot
from sygide.core.variables import Kind
from sygide.debug.provenance.replay import replay_of
from sygide.debug.requests import Request
from sygide.debug.session import Session
from sygide.sygmart.transducer.view import STORY

Changes = dict[int, dict[int, str]]  # by label number, then by slot: the old value as text


@dataclass(frozen=True)
class ReadChanges(Request[Changes]):
    """What the step changed. A point that was given another label is compared with the one that it had."""

    step: int

    def answer(self, session: Session) -> Changes:
        recording = session.recording
        if recording is None or not 0 < self.step < len(recording):
            return {}
        recording.structure_at(self.step - 1)  # So that both steps are held, as the same objects.
        structure = recording.structure_at(self.step)
        if structure.definition.names.get(STORY):
            return {}
        now = Numbering(structure)
        values = {label: label.values for label in now.labels}
        borne = {point: point.label for point in structure.points()}
        if recording.structure_at(self.step - 1) is not structure:
            return {}
        known = Numbering(structure).labels
        former = {label: point.label for point, label in borne.items() if label not in known}
        changes: Changes = {}
        for label, number in now.labels.items():
            old = former.get(label, label).values
            if old != values[label]:
                changes[number] = {
                    it.slot: it.show(now.labels.get(was, "?") if was and it.kind is Kind.REFERENCE else was)
                    for it, was, new in zip(structure.definition.variables, old, values[label], strict=True)
                    if was != new
                }
        return changes


class Kept(NamedTuple):
    kind: str  # named label, register or format
    name: str
    label: int  # its number in the snapshot
    changed: bool  # by the step


class Store(NamedTuple):
    snapshot: Snapshot  # the step's, with these labels added
    labels: tuple[Kept, ...]


@dataclass(frozen=True)
class ReadStore(Request[Store]):
    """The named labels, the registers and the constant formats, as they are at a step."""

    step: int

    def answer(self, session: Session) -> Store:
        replay = replay_of(session)
        assert session.recording
        event = session.recording.event_number(self.step)
        structure = replay.seek(event)
        name = structure.definition.name
        pairs = zip(replay.formats.get(name, ()), replay.registers.get(name, ()), strict=False)
        formats = sorted(
            (pair for pair in pairs if not pair[0].matrix), key=lambda pair: not pair[0].writable
        )
        kept = [("named label", *pair) for pair in sorted(structure.named.items())]
        kept += [("register" if it.writable else "format", it.name, label) for it, label in formats]
        numbering = Numbering(structure, (label for _, _, label in kept))
        values = [label.values for _, _, label in kept]
        # The snapshot must hold plain values, each as long as its definition: a search's has more variables.
        shown, null = numbering.snapshot, structure.definition.null
        plain = tuple((*it, *null[len(it) :]) for it in shown.labels)
        replay.seek(event - 1)
        labels = (
            Kept(kind, name, numbering.labels[label], label.values != now)
            for (kind, name, label), now in zip(kept, values, strict=True)
        )
        return Store(Snapshot(shown.definition, shown.trees, plain, shown.named), tuple(labels))
