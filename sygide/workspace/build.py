"""Compiling a project, again and again: only the statements that changed are compiled anew."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from sygide.core.cache import Cache
from sygide.core.diagnostics import Diagnostic, SygideError, has_errors
from sygide.core.events import RuleInfo
from sygide.core.files import read_source
from sygide.core.pickling import freeze_heap, no_collection
from sygide.core.source import Source
from sygide.core.typography import with_quote_advice
from sygide.sygmart.application import Application, compile_application
from sygide.sygmart.statements import Compilation
from sygide.workspace.formalisms import Programs, compile_programs
from sygide.workspace.manifest import MANIFEST, SYSTEM_KINDS
from sygide.workspace.pipeline import Choices, Pipeline, make_pipeline
from sygide.workspace.project import Project, open_project
from sygide.workspace.viewer import Viewer


@dataclass(frozen=True)
class Build:
    project: Project
    application: Application
    diagnostics: tuple[Diagnostic, ...]
    programs: Programs = field(default_factory=dict)
    only_shows: bool = False  # a file of trees that was opened alone

    @property
    def ok(self) -> bool:
        return not has_errors(self.diagnostics)

    @property
    def rules(self) -> tuple[RuleInfo, ...]:
        others = (rule for each in self.programs.values() for program in each for rule in program.rules())
        return (*self.application.rules(), *others)

    def pipeline(self, choices: Choices | None = None) -> Pipeline:
        """A fresh one: its registers and counts are at their start."""
        for diagnostic in self.diagnostics:
            if diagnostic.is_error:
                raise SygideError(diagnostic.message, diagnostic.span)
        if self.only_shows:
            return Viewer()
        return make_pipeline(self.application, self.programs, self.project, choices or Choices())


class Progress(NamedTuple):
    project: Project
    path: str  # the file whose turn it is
    share: float  # of the text that is compiled


class Builder:
    def __init__(self, root: Path, place: Path = Path()) -> None:
        """Messages name each file as `place / its path in the project`."""
        self.root, self.place = root, place
        self._cache = Cache(f"{root.absolute()} as {place}")

    def build(
        self, unsaved: Mapping[str, str] | None = None, tell: Callable[[Progress], None] = lambda _: None
    ) -> Build:
        """`unsaved` gives texts to use instead of what some files hold, or for files not yet written."""
        with no_collection():
            build = self._build(unsaved or {}, tell)
            freeze_heap()
        return build

    def build_and_keep(self) -> Build:
        build = self.build()
        self._cache.keep()
        return build

    def keeping(self) -> Iterator[None]:
        """Leave the last build on disk for later processes, a file at each step."""
        return self._cache.keeping()

    def _build(self, unsaved: Mapping[str, str], tell: Callable[[Progress], None]) -> Build:
        def announce(path: str) -> None:
            total = sum(len(it.text) for each in sources.values() for it in each)
            tell(Progress(project, path, sum(done) / max(total, 1)))
            done.append(next(len(it.text) for each in sources.values() for it in each if it.path == path))

        self._cache.start_build()
        project = open_project(self.root, self.place, unsaved.get(MANIFEST))
        compilation = Compilation(self._cache, announce)
        done: list[int] = []
        compilation.diagnostics += project.diagnostics
        sources: dict[str, list[Source]] = {}
        for path in sorted({*project.files, *unsaved}):
            if (kind := project.full_kind_of(path)) and kind not in ("manifest", "suite"):
                shown = str(self.place / path)
                try:
                    source = (
                        Source(shown, unsaved[path])
                        if path in unsaved
                        else read_source(project.root / path, shown)
                    )
                    sources.setdefault(SYSTEM_KINDS.get(kind, kind), []).append(source)
                except SygideError as error:
                    compilation.diagnostics.append(error.diagnostic)
        application = compile_application(sources, compilation)
        programs = compile_programs(sources, self._cache, compilation.diagnostics)
        diagnostics = tuple(
            sorted(map(with_quote_advice, dict.fromkeys(compilation.diagnostics)), key=_place)
        )
        build = Build(project, application, diagnostics, programs, project.root != self.root)
        try:
            if build.ok:
                build.pipeline()
        except SygideError as error:
            return replace(build, diagnostics=(*build.diagnostics, error.diagnostic))
        return build


def _place(diagnostic: Diagnostic) -> tuple[str, int, int]:
    span = diagnostic.span
    return (span.path, span.line, span.column) if span else ("", 0, 0)
