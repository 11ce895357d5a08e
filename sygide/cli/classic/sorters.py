"""The three sorters of dictionaries (manual §6.3.2)."""

from collections.abc import Callable
from pathlib import Path

from sygide.cli.classic.calls import Command, command, parse
from sygide.cli.console import WrongCall, report
from sygide.core.files import decode, read_bytes, read_source, write_atomically
from sygide.core.names import listed
from sygide.core.source import Source
from sygide.sygmart.dictionaries import passages
from sygide.sygmart.dictionaries.collation import Collation, read_collation
from sygide.sygmart.dictionaries.sorting import sorted_text

_ENCODINGS = ("latin1", "utf8", "unicode")


def _sorter(name: str, what: str, read: Callable[[Source], list[passages.Passage]]) -> Command:
    def run(words: list[str]) -> int:
        names, _ = parse(words, "")
        if not 2 <= len(names) <= 5:
            raise WrongCall("name the file to sort, the file to write, and at most three more things")
        given, written = Path(names[0]), Path(names[1])
        encoding_name, order, most = [*names[2:], None, None, None][:3]
        if encoding_name is not None and encoding_name.lower() not in _ENCODINGS:
            raise WrongCall(f"the encoding is {listed(_ENCODINGS, 'or')}, not '{encoding_name}'")
        if most is not None and not (most.isascii() and most.isdecimal() and len(most) < 19 and int(most)):
            raise WrongCall(f"nb is a whole number above 0, not '{most}'")
        text, encoding = decode(read_bytes(given), str(given))
        collation = read_collation(read_source(Path(order))) if order else Collation()
        if written.exists() and any(written.samefile(it) for it in (given, order) if it):
            raise WrongCall(f"{written} is being read; write to another file")
        source = Source(str(given), text)
        result, warnings = sorted_text(source, read(source), collation, int(most) if most else None)
        write_atomically(written, encoding.encode(result))
        report(warnings)
        return 0

    run.__doc__ = f"""usage: {name} IN OUT [{"|".join(_ENCODINGS)} [ORDER [nb]]]

    Writes to OUT {what} IN, with the entries of each zone in order.
    OUT has the encoding that IN is found to have.

      ORDER  a file with one line for each class of characters; the first line is the space's
      nb     refuse a zone with more entries than this
    """
    return command(run)


tridcfm = _sorter("tridcfm", "the formats of", passages.of_formats)
tridch = _sorter("tridch", "the string dictionary", passages.of_strings)
tridctq = _sorter("tridctq", "the label dictionary", passages.of_labels)
