"""What a formalism provides so that its files can be navigated, completed and renamed in."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Protocol

from sygide.core.source import Source
from sygide.core.symbols import Mention, Symbol
from sygide.sygmart.language import language as sygmart
from sygide.workspace.formalisms import FORMALISMS, Formalism


class Language(Protocol):
    """Made from all the project's files of its kinds. It must bear any text, however broken."""

    def mention_at(self, path: str, offset: int) -> Mention | None:
        """The name or keyword that holds or touches the offset."""

    def mentions(self, name: str) -> Iterable[Mention]:
        """Every name with this spelling, in any letter case, whatever it means."""

    def outline(self, path: str) -> list[Symbol]: ...

    def candidates(self, path: str, offset: int) -> list[Symbol]:
        """What could stand in place of the name that starts at the offset, the likeliest first."""


def _language_of(formalism: Formalism, sources: Mapping[Source, str]) -> Language:
    language: Language = formalism.part("language", "Language")(sources)
    return language


LANGUAGES: dict[tuple[str, ...], Callable[[Mapping[Source, str]], Language]] = {
    sygmart.KINDS: sygmart.Sygmart,
    **{it.kinds: partial(_language_of, it) for it in FORMALISMS.values()},
}
