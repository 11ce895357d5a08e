"""`trdessin`: drawing the structures that a detailed trace lists (manual §6.3.3)."""

import sys
from collections.abc import Iterator
from pathlib import Path

from sygide.cli.classic.calls import command, parse
from sygide.cli.classic.listing import read_listing
from sygide.cli.classic.sheets import Sheet, deliver, joined, read_sheet
from sygide.cli.console import WrongCall, tell
from sygide.core.diagnostics import printable
from sygide.core.files import read_bytes, read_whole


@command
def trdessin(words: list[str]) -> int:
    """usage: trdessin [-fTRACE] [FLAGS]

    Copies a detailed trace, and draws each structure that it lists.

      -fname  read this file instead of standard input
      -X      give coordinates instead of drawings
      -x      the same, and leave out the trees' linear form

    -I, -N, -O, -p, -Z, -S, -P, -R, -V, -C, -c, -L and -F are those of dessin: see dessin --help.
    """
    names, flags = parse(words, "INOFXx", "LZVPSRCcpf")
    if names:
        raise WrongCall(f"write -f{names[0]} to read that file")
    sheet, data = read_sheet(flags), _read(flags.get("f"))
    # No messages file names the encoding. Latin-1 gives back the bytes of any that is not UTF-8.
    try:
        encoding, text = "utf-8", data.decode("utf-8-sig")
    except UnicodeDecodeError:
        encoding, text = "latin-1", data.decode("latin-1")
    lines = text.removesuffix("\n").split("\n") if text else []
    lines = ["\t".join(map(printable, line.strip("\f\r").split("\t"))) for line in lines]
    drawn = joined(_drawn(lines, flags.get("f", "<stdin>"), sheet, "x" not in flags))
    deliver(drawn.encode(encoding, "replace"), flags)
    return 0


def _read(name: str | None) -> bytes:
    if name is None:
        if sys.stdin is None or sys.stdin.isatty():
            raise WrongCall("name a trace with -f, or send one to standard input")
        return read_whole(sys.stdin.buffer, "<stdin>")
    return read_bytes(Path(name))


def _drawn(lines: list[str], name: str, sheet: Sheet, keeps_linear: bool) -> Iterator[str]:
    at = 0
    while at < len(lines):
        found = read_listing(lines, at)
        if found and any(tree.parents for tree in found[0].trees):
            listing, end = found
            if keeps_linear:
                yield from (*lines[at : at + len(listing.trees)], "")
            yield from sheet.lines(listing)
            at = end
            continue
        if lines[at].startswith("[1] .1-"):
            tell(f"{name}:{at + 1}: warning: this structure is damaged, and is not drawn")
        yield lines[at]
        at += 1
