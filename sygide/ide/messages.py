"""What one pane asks of the others."""

from dataclasses import dataclass

from textual.message import Message

from sygide.core.source import Span


@dataclass
class PlaceChosen(Message):
    span: Span


@dataclass
class CommandChosen(Message):
    name: str
