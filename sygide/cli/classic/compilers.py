"""The seven compilers, and their listings (manual §6.1)."""

import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from sygide.cli.classic.calls import Command, command, number, paged, parse
from sygide.cli.classic.messages import read_messages
from sygide.cli.console import WrongCall, report
from sygide.core.diagnostics import SygideError, has_errors, printable
from sygide.core.files import write_atomically
from sygide.core.names import counted
from sygide.core.source import LINE_END, Source
from sygide.workspace.classic.compiling import Compiled, Compiler, external_name
from sygide.workspace.classic.parameters import STORE
from sygide.workspace.classic.store import SHELVES, Store

_FLAGS = {
    "i": "initialise: forget what this compiler stored before",
    "c": "show the listing, instead of writing it to SORTIE",
    "Ln": "put n lines on each page of SORTIE",
    "n": "check only: do not store the result",
    "d": "OPALE is to cut words from right to left",
    "r": "update the stored dictionary of this name with the zones of this file",
    "O": "accepted, with no effect on any result",
    "D": "show each rule's result with its automatic lists",
}


def _compiler(kind: str, what: str, own_flags: str = "") -> Command:
    has_system = kind not in SHELVES
    flags = ["i", "c", "Ln", "n", *own_flags]

    def run(words: list[str]) -> int:
        names, given = parse(words, f"icn{own_flags}", "L")
        if len(names) != 2 + has_system:
            raise WrongCall(f"name the messages file{', the system,' * has_system} and the source")
        shelf = f"{kind} {names[1].upper()}" if has_system else kind
        if shelf not in SHELVES:
            raise WrongCall(f"the system is O (OPALE), T (TELESI) or A (AGATE), not '{names[1]}'")
        if {"c", "L"} <= given.keys():
            raise WrongCall("-c and -L exclude each other")
        return _compile(shelf, names[0], Path(names[-1]), given)

    name = SHELVES[f"{kind} O" if has_system else kind].compiler
    usage = f"usage: {name} MESSAGES {'O|T|A ' * has_system}SOURCE {' '.join(f'[-{it}]' for it in flags)}"
    options = "\n".join(f"  -{flag:3} {_FLAGS[flag]}" for flag in flags)
    run.__doc__ = (
        f"{usage}\n\nCompiles {what} into the folder {STORE}.\n\n{options}\n\nSee also: sygmart --help"
    )
    return command(run)


compvar = _compiler("var", "definitions of variables")
compfor = _compiler("fmt", "formats")
compdch = _compiler("dch", "a string dictionary", "dr")
compdctq = _compiler("dct", "a label dictionary, for OPALE, TELESI or AGATE,")
compgro = _compiler("opale", "an OPALE grammar")
compgrtl = _compiler("telesi", "a TELESI grammar", "OD")
compgra = _compiler("agate", "an AGATE grammar")


def _compile(kind: str, messages_name: str, path: Path, flags: dict[str, str]) -> int:
    messages, page = read_messages(messages_name), number(flags, "L", 0)
    source, store = messages.read(path), Store(Path(STORE))
    compiler, initialises = Compiler(store, messages_name), "i" in flags
    with store.locked():
        compiled = compiler.compile(kind, source, initialises, "d" in flags)
        if "r" in flags and not initialises and not has_errors(compiled.diagnostics):
            compiled = _updated(compiler, source, compiled)
        failed = has_errors(compiled.diagnostics)
        listing = _listing(source, compiled, "D" in flags)
        if "c" in flags:
            sys.stdout.write(listing)
            sys.stdout.flush()
        else:
            write_atomically(Path("SORTIE"), messages.encode(paged(listing, page)))
        if not ("c" in flags and sys.stdout.isatty() and sys.stderr.isatty()):
            report(compiled.diagnostics)
        if not failed and (initialises or "n" not in flags):
            store.write(kind, [] if "n" in flags else compiled.shelf)
    return int(failed)


def _updated(compiler: Compiler, update: Source, alone: Compiled) -> Compiled:
    from sygide.sygmart.dictionaries.merging import merged

    old = compiler.store.named("dch").get(external_name(update))
    if old is None:
        return alone
    try:
        if old.from_right != alone.shelf[-1].from_right:
            how = "with" if old.from_right else "without"
            raise SygideError(
                f"the stored dictionary was compiled {how} -d; so must its update be", update.span(0)
            )
        whole = compiler.compile("dch", Source(old.path, merged(old.source, update)), False, old.from_right)
    except SygideError as error:
        return replace(alone, diagnostics=[*alone.diagnostics, error.diagnostic])
    return replace(whole, diagnostics=[*alone.diagnostics, *(it for it in whole.diagnostics if it.is_error)])


def _listing(source: Source, compiled: Compiled, expands: bool) -> str:
    """The numbered source, with each remark under its line."""
    lines = LINE_END.split(source.text.rstrip())
    under: defaultdict[int, list[str]] = defaultdict(list)
    for rule in compiled.rules if expands else ():
        under[rule.span.end_line] += [f"{rule.name} => {line}" for line in rule.expansion.splitlines()]
    for diagnostic in compiled.diagnostics:
        span = diagnostic.span
        line = min(span.line, len(lines)) if span and span.path == source.path else len(lines)
        under[line] += diagnostic.render().split("\n")
    written = [source.path, ""]
    for rank, text in enumerate(lines, 1):
        written += [
            f"{rank:5}  {text.expandtabs()}".rstrip(),
            *(f"    >  {it}" for it in under.get(rank, ())),
        ]
    errors = sum(diagnostic.is_error for diagnostic in compiled.diagnostics)
    verdict = f"{counted(errors, 'error')}; {STORE} is unchanged." if errors else "Compiled."
    return "".join(f"{printable(line)}\n" for line in (*written, "", verdict))
