"""The analyses of words already met, since a text is mostly made of the same ones."""

from collections.abc import Callable, Hashable
from operator import attrgetter, itemgetter

from sygide.core.structure import Label
from sygide.core.variables import Values
from sygide.sygmart.opale.analysis import Analysis, Findings
from sygide.sygmart.opale.words import Word
from sygide.sygmart.transducer.program import Rule, Transducer

_MOST_WORDS = 100_000
_VALUES = attrgetter("values")

# EOM (None if the word left it as it was), the solutions, `is_mute`, `knows`, and the rank of its path.
# Plain tuples of plain values cost the collector nothing.
_Remembered = tuple[Values | None, tuple[tuple[Values, ...], ...], bool, bool, int]


class Memory:
    """For one list of initial rules. A word is kept only if all the rules tried on it are local."""

    def __init__(self, grammar: Transducer, rules: list[Rule]) -> None:
        self._rules, self._references = rules, grammar.definition.reference_slots
        slots = range(len(grammar.definition.null))
        inherited = [slot for slot in slots if not all(slot in rule.body.resets for rule in rules)]
        self._heritage: Callable[[Values], Hashable] = itemgetter(*inherited) if inherited else len
        self._words: dict[tuple[str, Hashable], _Remembered] = {}
        self._paths: list[tuple[Rule, ...]] = []  # the rules applied, which many words have in common
        self._ranks: dict[tuple[Rule, ...], int] = {}

    def analyse(self, run: Analysis, word: Word) -> Findings:
        """Does all that `run.analyse` would."""
        key = word.text, self._heritage(run.eom.values)
        if known := self._words.get(key):
            eom, solutions, is_mute, knows, rank = known
            run.eom, counts = Label(eom or run.eom.values), run.counts
            for rule in self._paths[rank]:
                counts[rule] += 1
            return Findings([[*map(Label, solution)] for solution in solutions], is_mute, knows)
        found = run.analyse(word, self._rules)
        if run.is_local and not found.rest:
            solutions = tuple([tuple(map(_VALUES, solution)) for solution in found.solutions])
            if self._references and any(map(self._refers, ((run.eom.values,), *solutions))):
                return found
            if len(self._words) >= _MOST_WORDS:
                self._words, self._paths, self._ranks = {}, [], {}
            eom = run.eom.values if run.solved else None
            path = tuple(run.guard.rules)
            if (rank := self._ranks.setdefault(path, len(self._paths))) == len(self._paths):
                self._paths.append(path)
            self._words[key] = eom, solutions, found.is_mute, found.knows, rank
        return found

    def _refers(self, labels: tuple[Values, ...]) -> bool:
        return any(values[slot] for values in labels for slot in self._references)
