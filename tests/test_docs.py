"""Runs the examples of the docs.

A fenced block whose info string is a kind and a file name (```telesi g.telesi) writes that file. Files last
to the end of the page, unless they are written again. A ```console block holds `$ sygide ...` commands,
each followed by all that it prints; `$ rm FILE` removes a file. A ```telesi rules block stands for
g.telesi: those rules in one grammar `main`, of mode U or of the mode given (```telesi rules I), under the
definition `d`. In a ```trees block, each line is `input  =>  output`, with any flags before the input.
"""

import io
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from sygide.cli.main import main
from tests.support import rules, write

BLOCK = re.compile(r"^```(\w+)(?: +(\S+))?(?: +(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = sorted(Path(__file__).parent.parent.glob("docs/*.md"))


def sygide(*arguments):
    printed = io.StringIO()
    with redirect_stdout(printed), redirect_stderr(printed):
        main(arguments)
    return printed.getvalue()


def check_console(text):
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        program, *arguments = shlex.split(command)
        if program == "rm":
            for name in arguments:
                Path(name).unlink()
        else:
            assert (program, sygide(*arguments).rstrip()) == ("sygide", expected.rstrip()), command


def check_trees(text):
    for line in text.splitlines():
        given, expected = line.split("=>")
        flags, bracket, tree = given.partition("(")
        write(".", {"example.ptb": bracket + tree})
        assert sygide("run", ".", "example.ptb", *flags.split()).split() == expected.split(), line


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(block[0] in ("console", "trees") for block in blocks(page))],
    ids=lambda page: page.name,
)
def test_examples_print_what_the_page_says(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for kind, name, mode, text in blocks(page):
        if kind == "console":
            check_console(text)
        elif kind == "trees":
            check_trees(text)
        elif name == "rules":
            write(".", {"g.telesi": rules(text, mode or "U")})
        elif name:
            write(".", {name: text})
