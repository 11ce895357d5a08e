"""What the editor asks of its engines."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from sygide.core.diagnostics import Diagnostic
from sygide.debug.requests import Answer, Request
from sygide.debug.session import Session
from sygide.workspace.build import Builder
from sygide.workspace.language.service import Service

_builder = cache(Builder)


@dataclass(frozen=True)
class Check(Request[tuple[Diagnostic, ...]]):
    root: Path
    unsaved: Mapping[str, str]

    def answer(self, session: Session) -> tuple[Diagnostic, ...]:
        return _builder(self.root).build(self.unsaved).diagnostics


@dataclass(frozen=True)
class Consult(Request[Answer]):
    root: Path
    unsaved: Mapping[str, str]
    method: Callable[..., Answer]  # of Service
    arguments: tuple[object, ...]

    def answer(self, session: Session) -> Answer:
        return self.method(Service(self.root, self.unsaved), *self.arguments)
