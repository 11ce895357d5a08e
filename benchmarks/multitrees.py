"""STAR-PALE on independent two-way ambiguities."""

from collections import Counter
from time import process_time

from harness import agree, tell

from sygide.core.cache import Cache
from sygide.core.limits import Limits
from sygide.core.source import Source
from sygide.starpale.compiler import compile_sources
from sygide.starpale.multitrees import choice, node
from sygide.starpale.runtime.engine import Engine

# The first schema straddles each set; the second conflicts with it in one alternative.
RULES = "RULE after: s(a:A . x:X) == s(a, x:Y)\nRULE alone: x:X == x:Z"


def main() -> None:
    (program,) = compile_sources([(Source("bench.pale", RULES), "pale")], Cache(), [])
    piece = [choice([node(("A",)), node(("B",))]), node(("X",))]
    for sets in (20, 200, 2000):
        given, system, start = node(("S",), piece * sets), program.system, process_time()
        result = Engine(system, Limits(), Counter()).run(system.entries[0], given)
        spent = 1000 * (process_time() - start)
        agree("the number of alternatives", result.count, 2**sets)
        tell(f"STAR-PALE on {sets:,} two-way ambiguities", spent, unit="ms", detail=f"{result.size:,} nodes")


if __name__ == "__main__":
    main()
