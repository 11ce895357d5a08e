"""The problems of every file of the open projects."""

from collections.abc import Iterable, Iterator

from lsprotocol import types

from sygide.core.diagnostics import Diagnostic
from sygide.core.source import Span
from sygide.lsp.projects import View
from sygide.workspace.manifest import MANIFEST


class Board:
    """What the editor has been told."""

    def __init__(self) -> None:
        self._shown: dict[str, types.PublishDiagnosticsParams] = {}

    def updates(self, views: Iterable[View]) -> Iterator[types.PublishDiagnosticsParams]:
        """Each new version of an open file gets an answer, even if it is that all is well."""
        problems: dict[str, list[types.Diagnostic]] = {}
        versions: dict[str, int | None] = {}
        for view in views:
            versions.update((it.uri, it.version) for it in view.documents.values())
            for diagnostic in view.build.diagnostics:
                location = view.location(diagnostic.span or _top_of(view))
                problems.setdefault(location.uri, []).append(_translated(diagnostic, location.range))
        earlier, self._shown = self._shown, {}
        for uri in {**problems, **versions}:
            self._shown[uri] = types.PublishDiagnosticsParams(uri, problems.get(uri, []), versions.get(uri))
        # These go first, since a file that was just opened may have had its URI spelt in another way.
        yield from (types.PublishDiagnosticsParams(uri, []) for uri in earlier if uri not in self._shown)
        yield from (now for uri, now in self._shown.items() if now != earlier.get(uri))


def _top_of(view: View) -> Span:
    """The place for a problem of the whole project."""
    return Span(MANIFEST if MANIFEST in view.build.project.files else min(view.documents), 1, 1, 1, 1)


def _translated(diagnostic: Diagnostic, where: types.Range) -> types.Diagnostic:
    severity = types.DiagnosticSeverity.Error if diagnostic.is_error else types.DiagnosticSeverity.Warning
    return types.Diagnostic(where, diagnostic.message, severity, source="sygide")
