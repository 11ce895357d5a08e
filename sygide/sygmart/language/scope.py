"""The names that one file can use."""

from collections.abc import Iterable, Sequence

from sygide.core.symbols import Symbol
from sygide.sygmart.language.files import File
from sygide.sygmart.language.keywords import keywords
from sygide.sygmart.language.variables import Pool, Variables, pool_of


def look_up(name: str, pools: Sequence[Pool]) -> list[Symbol]:
    """The first pool may match in any letter case; among the others, an exact spelling wins."""
    exact = (pool for pool in pools if pool.declares(name))
    for pool in (*pools[:1], *exact, *pools):
        if found := [it for it in pool.matches(name) if it.kind != "point" or it.name == name]:
            return found
    return []


class Scope:
    def __init__(self, file: File, variables: Variables, formats: Iterable[File]) -> None:
        self.file, self.declarations = file, variables
        known = variables.definitions
        homes = known.matches(file.definition) or known.values()

        def gathered(*kinds: str) -> list[Symbol]:
            return [it for home in homes for it in variables.below(home, *kinds).values()]

        self.variables = pool_of([*gathered("variable"), *file.aggregated])
        self.blocks = pool_of(gathered("block"))
        self.values = pool_of(gathered("value"))
        self.formats = pool_of(
            symbol
            for other in formats
            if known.get(other.definition) in (*homes, None)
            for symbol in other.symbols
        )
        self.procedures, self.grammars = file.pool("procedure"), file.pool("grammar")
        self.rules, self.parts = file.pool("rule"), file.pool("part")
        self.builtins = pool_of(it for it in keywords(file.kind).values() if it.name[0].isalpha())

    def below(self, owners: Sequence[Symbol], *kinds: str) -> Pool:
        """What these hold. An aggregate holds its variables."""
        if len(owners) == 1 and owners[0] not in self.file.aggregated:
            return self.declarations.below(owners[0], *kinds)
        names = (name for owner in owners for name in self.file.aggregated.get(owner, ()))
        parts = [part for name in names for part in self.variables.matches(name)]
        held = (it for owner in (*owners, *parts) for it in self.declarations.below(owner, *kinds).values())
        return pool_of([*(parts if "variable" in kinds else ()), *held])
