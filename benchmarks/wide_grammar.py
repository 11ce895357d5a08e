"""A made-up wide-coverage grammar in NLTK's notation: few symbols, many features, and gaps threaded through.

python benchmarks/wide_grammar.py > wide.fcfg
"""

import random

SYMBOLS, PHRASAL, EMPTY, LEXICAL, SEED = 20, 780, 4, 2300, 1
ROOTS, PHRASES = 5, 10  # The first symbols. The others are only made from words.
VALUES = {
    f"a{letter}{vowel}": 2 + rank % 4 for rank, letter in enumerate("bcdfghklmnpqrst") for vowel in "aeiou"
}
NO_GAP = "x_0[-gap, ]"
# Drawn at random: the first two that the grammar accepts.
SENTENCES = ["w210 w436 w57 w492 w373 w567", "w261 w540 w172 w279 w301 w465"]


class WideGrammar:
    def __init__(self) -> None:
        self.random = random.Random(SEED)
        self.features = {
            it: sorted(self.random.sample(sorted(VALUES), self.random.randint(12, 22)))
            for it in range(1, SYMBOLS + 1)
        }
        self.words = [f"w{rank}" for rank in range(LEXICAL // 4)]

    def text(self) -> str:
        lines = ["%start sigma"]
        lines += [f"sigma -> x_{it}[gin={NO_GAP}, gout={NO_GAP}, ]" for it in range(1, ROOTS + 1)]
        lines += [self._phrasal() for _ in range(PHRASAL - EMPTY - ROOTS)]
        lines += [self._empty() for _ in range(EMPTY)]
        lines += [self._lexical(self.words[rank % len(self.words)]) for rank in range(LEXICAL)]
        return "\n".join(lines) + "\n"

    def _value(self, feature: str) -> str:
        rank = self.random.randrange(VALUES[feature])
        return f"{'+-'[rank]}{feature}" if VALUES[feature] == 2 else f"{feature}=v{rank}"

    def _agreement(self) -> str:
        return f"x_99[{self.random.choice('+-')}plu, per={self.random.randint(1, 3)}, case=?C, ]"

    def _category(self, symbol: int, fixed: float, tag: str, gaps: tuple[str, str]) -> str:
        """A feature that is not fixed is a variable, shared by the categories with the same tag."""
        parts = [
            self._value(it) if self.random.random() < fixed else f"{it}=?{it}{tag}"
            for it in self.features[symbol]
        ]
        agreement = self._agreement() if self.random.random() < fixed else f"?agr{tag}"
        return f"x_{symbol}[{', '.join(parts)}, agr={agreement}, gin={gaps[0]}, gout={gaps[1]}, ]"

    def _gap(self, symbol: int) -> str:
        return f"x_{symbol}[+gap, agr=?agr, ]"

    def _phrasal(self) -> str:
        pick = self.random
        left, size = pick.randint(1, PHRASES), pick.choice([1, 2, 2, 2, 2, 3, 3, 4])
        lowest = left + 1 if size == 1 else 1  # No unary cycles.
        right = [pick.randint(lowest, max(lowest, pick.choice([PHRASES, SYMBOLS]))) for _ in range(size)]
        threads, head = [(f"?G{rank}", f"?G{rank + 1}") for rank in range(size)], pick.randrange(size)
        outer = "?G0", f"?G{size}"
        if size > 1 and pick.random() < 0.1:  # A filler, whose gap is in the last constituent.
            outer, threads[-1] = ("?G0", f"?G{size - 1}"), (self._gap(PHRASES - pick.randrange(3)), NO_GAP)
        parts = [
            self._category(it, 0.2, "" if rank == head else str(rank), threads[rank])
            for rank, it in enumerate(right)
        ]
        return f"{self._category(left, 0.7, '', outer)} -> {' '.join(parts)}"

    def _empty(self) -> str:
        symbol = PHRASES - self.random.randrange(3)
        return f"{self._category(symbol, 0.9, '', (self._gap(symbol), NO_GAP))} ->"

    def _lexical(self, word: str) -> str:
        return f"{self._category(self.random.randint(1, SYMBOLS), 0.9, '', ('?G', '?G'))} -> '{word}'"


if __name__ == "__main__":
    print(WideGrammar().text(), end="")
