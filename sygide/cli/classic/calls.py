"""Classic command lines, whose flags carry their values with no space between: -L66, -Dcat."""

import sys
from collections.abc import Callable, Sequence
from functools import wraps
from inspect import cleandoc

from sygide.cli.console import WrongCall, guarded

Command = Callable[..., int]


def command(run: Callable[[list[str]], int]) -> Command:
    """The function's docstring is the command's help; its first paragraph is the usage."""

    @wraps(run)
    def main(arguments: Sequence[str] | None = None) -> int:
        words = list(sys.argv[1:] if arguments is None else arguments)
        help_ = cleandoc(run.__doc__ or "")

        def called() -> int:
            if {"--help", "-h"} & set(words):
                print(help_)
                return 0
            try:
                return run(words)
            except WrongCall as error:
                usage = " ".join(help_.partition("\n\n")[0].split())
                raise WrongCall(f"{error} ({usage})") from None

        return guarded(called)

    return main


def parse(words: Sequence[str], switches: str, valued: str = "") -> tuple[list[str], dict[str, str]]:
    """The words that are not flags, and each flag's value by its letter."""
    others, flags = [], {}
    for word in words:
        if len(word) < 2 or word[0] != "-":
            others.append(word)
        elif word[1] in valued and not word[2:]:
            raise WrongCall(f"{word} needs a value, with no space before it")
        elif word[1] in valued or (word[1] in switches and not word[2:]):
            flags[word[1]] = word[2:]
        else:
            raise WrongCall(f"unknown flag '{word}'")
    return others, flags


def number(flags: dict[str, str], letter: str, default: int) -> int:
    text = flags.get(letter, str(default))
    if not (text.isascii() and text.isdecimal() and len(text) < 7):
        raise WrongCall(f"-{letter} needs a whole number below a million, not '{text}'")
    return int(text)


def paged(text: str, lines_per_page: int) -> str:
    """With a form feed at the top of each page but the first. 0 lines make one page."""
    if not lines_per_page:
        return text
    lines = text.removesuffix("\n").split("\n") if text else []
    return "".join(
        "\f" * (rank > 0 and rank % lines_per_page == 0) + f"{line}\n" for rank, line in enumerate(lines)
    )
