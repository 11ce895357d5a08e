"""What the `.var` files declare."""

from collections import defaultdict
from collections.abc import Iterable

from sygide.core.names import Names
from sygide.core.source import Source
from sygide.core.symbols import Mention, Symbol
from sygide.sygmart.language.words import Token, Words
from sygide.sygmart.statements import split

Pool = Names[Symbol]


def pool_of(symbols: Iterable[Symbol]) -> Pool:
    return Names((symbol.name, symbol) for symbol in dict.fromkeys(symbols))


class Variables:
    """Definitions hold blocks, which hold variables, which hold parts and values."""

    def __init__(self, sources: Iterable[Source]) -> None:
        self.symbols: list[Symbol] = []
        self.mentions: list[Mention] = []
        self.types: dict[Symbol, str] = {}
        self._children: dict[Symbol, list[Symbol]] = defaultdict(list)
        self._loans: list[tuple[Symbol, list[Token]]] = []
        self._shares: list[tuple[Symbol, Token, Token]] = []
        self._below: dict[tuple[Symbol, tuple[str, ...]], Pool] = {}
        for source in sources:
            self._read(source)
        self.definitions = pool_of(it for it in self.symbols if it.kind == "definition")
        self._share_blocks()
        self._lend_values()

    def below(self, owner: Symbol, *kinds: str) -> Pool:
        if (owner, kinds) not in self._below:
            self._below[owner, kinds] = pool_of(it for it in self._descendants(owner) if it.kind in kinds)
        return self._below[owner, kinds]

    def _descendants(self, owner: Symbol) -> list[Symbol]:
        found: dict[Symbol, None] = {}
        waiting = self._children[owner][::-1]
        while waiting:
            if (symbol := waiting.pop()) not in found:
                found[symbol] = None
                waiting += self._children[symbol][::-1]
        return list(found)

    def _read(self, source: Source) -> None:
        definition = block = None
        for statement in split(source):
            words = Words(statement)
            keyword, name = words[0].text.upper(), words[1]
            if name.text == ":" and block:
                self._declare_variables(words, block)
            elif name.kind != "name":
                continue
            elif keyword == "DEFINIT":
                definition, block = self._declare("definition", name, source.path, None), None
            elif keyword in ("DECLARE", "DCL") and definition and len(words) == 4:
                self._shares.append((definition, name, words[3]))
            elif keyword in ("DECLARE", "DCL") and definition:
                block = self._declare("block", name, source.path, definition)
            elif keyword == "FIN" and (closed := block or definition):
                self._mention(source.path, name, pool_of([closed]))
                block = None

    def _declare_variables(self, words: Words, block: Symbol) -> None:
        owners, keyword = [block], words[0].text.upper()
        for i in words.names(2):
            token, before, after = words[i], words[i - 1].text, words[i + 1].text
            del owners[token.depth + 1 :]
            if before == "->":
                if self._loans:
                    self._loans[-1][1].append(token)
            elif before == "%" or after == "->":
                self._loans.append((owners[-1], [token]))
            elif not token.depth or after == "(":
                variable = self._declare("variable", token, block.path, owners[-1], f"({keyword}) ")
                self.types[variable] = keyword
                owners.append(variable)
            elif keyword in ("EXC", "NEX"):
                self._declare("value", token, block.path, owners[-1])

    def _declare(self, kind: str, token: Token, path: str, owner: Symbol | None, note: str = "") -> Symbol:
        detail, depth = (f"{note}of {owner.name}", owner.depth + 1) if owner else ("", 0)
        symbol = Symbol(kind, token.text, path, token.start, detail, depth)
        self.symbols.append(symbol)
        self.mentions.append(Mention(path, token.start, token.end, (symbol,)))
        if owner:
            self._children[owner].append(symbol)
        return symbol

    def _mention(self, path: str, token: Token, pool: Pool) -> list[Symbol]:
        meanings = pool.matches(token.text)
        self.mentions.append(Mention(path, token.start, token.end, tuple(meanings)))
        return meanings

    def _share_blocks(self) -> None:
        for definition, block, other in self._shares:
            for lender in self._mention(definition.path, other, self.definitions):
                blocks = pool_of(self._children[lender])
                self._children[definition] += self._mention(definition.path, block, blocks)

    def _lend_values(self) -> None:
        for borrower, trail in self._loans:
            homes = [it for it in self.definitions.values() if borrower in self._descendants(it)]
            within = [*self.definitions.values(), *(it for home in homes for it in self._descendants(home))]
            lenders: list[Symbol] = []
            for token in trail:
                pool = pool_of(it for it in within if it.kind != "value" and it != borrower)
                lenders = self._mention(borrower.path, token, pool)
                within = [it for lender in lenders for it in self._descendants(lender)]
            self._children[borrower] += [it for it in within if it.kind == "value"]
