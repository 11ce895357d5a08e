"""The command line. Each command's module is imported only when it is called, for a quick start."""

import argparse
import gc
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from sygide.cli.console import guarded
from sygide.core.names import listed, suggestion
from sygide.core.pickling import no_collection
from sygide.core.structure import MAX_DIMENSIONS
from sygide.formats import FORMATS
from sygide.workspace.manifest import LIMITS


def main(arguments: Sequence[str] | None = None) -> int:
    return guarded(lambda: _call(_options(list(sys.argv[1:] if arguments is None else arguments))))


def _options(words: list[str]) -> argparse.Namespace:
    parser, commands = _parser()
    if not words or (words[0] not in commands and not words[0].startswith("-")):
        if words and not Path(words[0]).exists():
            hint = suggestion(words[0], commands) or f"; the commands are {listed(commands)}"
            parser.error(f"'{words[0]}' is neither a command nor a folder{hint}")
        words.insert(0, "open")
    if words[0] in commands:
        return commands[words[0]].parse_intermixed_args(words[1:])
    return parser.parse_args(words)


def _call(options: argparse.Namespace) -> int:
    with no_collection():
        command = import_module(f"sygide.cli.{options.module}")
        gc.freeze()  # Modules live to the end, so the collector need not look through them.
    return int(command.main(options))


def _dimensions(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= MAX_DIMENSIONS):
        raise argparse.ArgumentTypeError(f"expected a number from 1 to {MAX_DIMENSIONS}")
    return int(text)


def _positive(text: str) -> int:
    if not (text.isdecimal() and int(text)):
        raise argparse.ArgumentTypeError("expected a number from 1 up")
    return int(text)


def _limit(text: str) -> tuple[str, int]:
    name, _, number = text.partition("=")
    if name not in LIMITS or not number.isdecimal() or not int(number):
        raise argparse.ArgumentTypeError(f"expected NAME=NUMBER, where NAME is {listed(LIMITS, 'or')}")
    return name, int(number)


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print(f"sygide {import_module('importlib.metadata').version('sygide')}")
        parser.exit()


def _parser() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    parser = argparse.ArgumentParser(
        prog="sygide",
        usage="sygide [PROJECT]\n       sygide COMMAND ...",
        description="Write, run and debug tree-transformation grammars. With no command, opens the IDE.",
        epilog="Exit status: 0 on success, 1 for a fault in the grammar or the input, 2 for a wrong call.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="sygide", required=True)

    def command(name: str, summary: str, module: str = "") -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        added.set_defaults(module=module or name)
        return added

    readable = [name for name, format_ in FORMATS.items() if format_.readable]

    ide = command("open", "open a project in the IDE; outside one, pick a sample", "open_ide")
    ide.add_argument("project", nargs="?", type=Path, metavar="PROJECT", help="a folder, or a file of trees")

    new = command("new", "make a project")
    new.add_argument("name", type=Path, metavar="NAME", help="the folder to create")
    new.add_argument("--from", dest="sample", metavar="SAMPLE", help="start from a copy of this sample")

    learn = command("learn", "take the lessons, in English or French")
    learn.add_argument(
        "folder", nargs="?", type=Path, metavar="FOLDER", help="a teacher's lesson, or a folder of them"
    )
    learn.add_argument("--lang", choices=("en", "fr"), help="the language; it is remembered")
    learn.add_argument(
        "--check",
        action="store_true",
        help="test that each start fails and each solution passes",
    )

    check = command("check", "compile a project and report its errors")
    check.add_argument("project", type=Path, metavar="PROJECT", help="the project's folder")
    check.add_argument(
        "-D",
        dest="expand",
        action="store_true",
        help="show each rule's automatic lists, or its active points",
    )
    check.add_argument("--watch", action="store_true", help="check again at every save, until Ctrl-C")

    def running(name: str, summary: str) -> argparse.ArgumentParser:
        added = command(name, summary)
        added.add_argument("project", type=Path, metavar="PROJECT", help="the project's folder")
        if name == "run":
            added.add_argument(
                "inputs", nargs="*", metavar="INPUT", help="files, folders, or - for standard input"
            )
        else:
            added.add_argument("input", nargs="?", metavar="INPUT", help="a file, or - for standard input")
        added.add_argument("--from", dest="source", choices=readable, help="the input's format")
        added.add_argument("--var", metavar="NAME", help="the variable that names the points")
        added.add_argument("--entry", metavar="GRAMMAR", help="the entry grammar to start from")
        added.add_argument("--dimensions", type=_dimensions, metavar="N", help="the number of dimensions")
        added.add_argument("--start", metavar="SYMBOL", help="the symbol that a whole sentence must be")
        return added

    run = running("run", "run a project on its inputs")
    run.add_argument(
        "-o", dest="output", metavar="PATH", help="write to this file, or a file for each input in FOLDER/"
    )
    run.add_argument("--scheduler", metavar="ADDRESS", help="share the work out on this Dask cluster")
    run.add_argument(
        "-i", dest="list_rules", action="store_true", help="list the rules; star those that applied"
    )
    run.add_argument("--trace", action="store_true", help="tell each grammar, rule and arc as it is used")
    run.add_argument("--profile", action="store_true", help="list the rules by the time that they took")
    run.add_argument("--generate", type=_positive, metavar="N", help="RATP: make the N shortest sentences")
    run.add_argument("--goal", metavar="GOAL", help="RATP: solve this; with --generate, obey it")
    run.add_argument(
        "--structure", choices=("formal", "interpreted"), help="M2: write this one, and run no later stage"
    )
    run.add_argument(
        "--expand", dest="list_trees", action="store_true", help="STAR-PALE: list the trees one by one"
    )
    run.add_argument("--to", choices=list(FORMATS), help="the output's format")
    run.add_argument(
        "--limit",
        type=_limit,
        action="append",
        default=[],
        metavar="NAME=N",
        help=f"set {listed(LIMITS, 'or')}",
    )

    why = running("why", "tell why a rule did not apply, or why a sentence was rejected")
    why.add_argument("--rule", metavar="NAME", help="the rule; for RATP, a left side will do")
    why.add_argument("--point", type=int, metavar="N", help="why not at this point, as its grammar finds it")
    why.add_argument("--pass", dest="pass_", type=int, metavar="N", help="why not in its grammar's Nth pass")
    why.add_argument("--word", metavar="WORD", help="for OPALE and AGATE: why not on this word")

    export = running("export", "write a run as a page to step through, or a RATP grammar as Prolog")
    export.add_argument("--to", choices=["html", "prolog"], default="html", help="what to write")

    test = command("test", "run a project's suites, and show what differs and which rules were used")
    test.add_argument("project", type=Path, metavar="PROJECT", help="the project's folder")
    test.add_argument("--accept", action="store_true", help="record the outputs found as the expected ones")
    test.add_argument("-k", dest="word", default="", metavar="WORD", help="only cases whose input holds this")
    test.add_argument("-i", dest="list_rules", action="store_true", help="list every rule, with its count")

    for runner in (run, test):
        runner.add_argument(
            "--jobs", type=_positive, default=1, metavar="N", help="share the work among N processes"
        )
        runner.add_argument(
            "--allow-files",
            type=Path,
            action="append",
            default=[],
            metavar="FOLDER",
            help="let the grammar use the files there too",
        )

    draw = command("draw", "draw the trees of a file; no grammar is needed")
    draw.add_argument("input", metavar="FILE", help="a file, or - for standard input")
    draw.add_argument("--from", dest="source", choices=readable, help="the file's format")
    draw.add_argument("--to", choices=["text", "svg", "latex"], default="text", help="the kind of drawing")
    draw.add_argument(
        "--var", action="append", default=[], metavar="NAME", help="a variable to show; repeatable"
    )
    draw.add_argument("--sideways", action="store_true", help="draw from left to right")
    draw.add_argument("--no-numbers", action="store_true", help="leave out the point and label numbers")

    lsp = command("lsp", "serve other editors, by the Language Server Protocol")
    lsp.add_argument("--stdio", action="store_true", help="has no effect: some editors always pass it")
    return parser, dict(commands.choices)
