"""`sygmart`: running what is in the store (manual §6.2)."""

import sys
from collections.abc import Callable
from pathlib import Path

from sygide.cli.classic.calls import command, number, paged, parse
from sygide.cli.classic.messages import Messages, read_messages
from sygide.cli.classic.showing import ShownStage
from sygide.cli.console import WrongCall, report, write_encoded
from sygide.cli.run import list_rules
from sygide.core.diagnostics import Diagnostic, SygideError, has_errors
from sygide.core.files import read_source, read_whole, write_atomically
from sygide.core.formalism import Options
from sygide.core.limits import Limits
from sygide.core.source import Source
from sygide.formats import Unit
from sygide.sygmart.files import Access, Files
from sygide.workspace.classic.compiling import Compiler
from sygide.workspace.classic.parameters import DEFAULT, STORE, Parameters, read_parameters
from sygide.workspace.classic.store import Store
from sygide.workspace.manifest import MANIFEST, Manifest, read_manifest
from sygide.workspace.pipeline import Pipeline
from sygide.workspace.stages import Assembly

_STDIN = "<stdin>"


@command
def sygmart(words: list[str]) -> int:
    """usage: sygmart MESSAGES [[PARAMETERS] [-t] TEXT [-c | [-n | -p] [-Ln]]] [-i]

    Runs the compiled grammars that a parameter file names; by default, MODINT/PARAMSYGM. With no text, it
    is a filter from standard input to standard output. Otherwise the result goes to TEXT.syg. Traces go to
    SORTIE.

      -t   the next word is the text; needed if no parameter file is named
      -c   write everything to standard output
      -n   write the traces to SORTIE, the text to LISTE and the result to RESUL
      -p   write everything to SORTIE
      -Ln  put n lines on each page of those three files
      -i   list the rules on standard error, with a star after those that applied
    """
    names, flags = parse(words, "tcnpi", "L")
    if not 1 + ("t" in flags) <= len(names) <= 3:
        raise WrongCall("name the messages file, and at most a parameter file and a text")
    if len(names) == 2 and "t" not in flags:
        raise WrongCall(f"write -t before {names[1]} if it is the text, or else name a text after it")
    if len({"c", "n", "p"} & flags.keys()) > 1 or {"c", "L"} <= flags.keys():
        raise WrongCall("-c, -n and -p exclude one another, and so do -c and -L")
    page, messages = number(flags, "L", 0), read_messages(names[0])
    parameters = read_parameters(messages.read(Path(names[1] if len(names) == 3 else DEFAULT)))
    text_name = names[-1] if len(names) > 1 else _STDIN
    shown: list[str] = []
    pipeline = _pipeline(names[0], parameters, text_name, shown.append)
    if pipeline is None:
        return 1
    text, result = _text(text_name, messages, pipeline), None
    try:
        result = _run(pipeline, text)
    finally:
        pipeline.files.close()
        place = None if text_name == _STDIN else pipeline.files.expand(parameters.result)
        for name, content in _outputs(flags, text.text, "".join(shown), result, place).items():
            _write(name, messages.encode(content if name in (None, place) else paged(content, page)))
        if "i" in flags:
            list_rules(pipeline.counts())
    return 0


def _pipeline(
    messages: str, parameters: Parameters, text_name: str, show: Callable[[str], None]
) -> Pipeline | None:
    application, plans, errors = Compiler(Store(Path(STORE)), messages).load(parameters.manifest.stages)
    manifest = _manifest(errors)
    report(errors)
    if application is None or has_errors(errors):
        return None
    files = Files(Path(), names=parameters.channels)
    files.input_path = text_name
    # The user's own parameter file may name any file. A grammar still cannot reach any other.
    named = [*parameters.channels.values(), *(plan.file.text for plan in plans if plan.file)]
    named += [name for block in parameters.blocks for name in block.channels.values()]
    files.access = Access(
        (Path(STORE), *(Path(files.expand(it)) for it in named), *Path().glob("MESSAGE.syg*"))
    )
    pipeline = Pipeline(
        Assembly(application, files, Options(Limits(**manifest.limits))), plans, None, manifest.by_line
    )
    pipeline.stages = [
        ShownStage(stage, block, files, show)
        for stage, block in zip(pipeline.stages, parameters.blocks, strict=True)
    ]
    return pipeline


def _manifest(diagnostics: list[Diagnostic]) -> Manifest:
    """A parameter file has no place for limits, nor for running line by line."""
    return read_manifest(read_source(Path(MANIFEST)), diagnostics) if Path(MANIFEST).is_file() else Manifest()


def _text(name: str, messages: Messages, pipeline: Pipeline) -> Source:
    if name != _STDIN:
        return messages.read(Path(name))
    has_input = sys.stdin is not None and (pipeline.needs_input or not sys.stdin.isatty())
    return Source(name, messages.decode(read_whole(sys.stdin.buffer, name), name) if has_input else "")


def _run(pipeline: Pipeline, text: Source) -> str | None:
    """None if no AGATE block ran."""
    format_ = pipeline.text_format
    units = list(format_.units(text)) if pipeline.needs_input else []
    results = []
    for unit in units or [Unit(text, 0, len(text.text), format_)]:
        outcome = pipeline.run(pipeline.read(format_, unit))
        report(outcome.warnings)
        results += [] if outcome.text is None else [outcome.text]
    return "".join(results) if results else None


def _outputs(
    flags: dict[str, str], text: str, shown: str, result: str | None, place: str | None
) -> dict[str | None, str]:
    """What goes to each file. None is standard output."""
    if "c" in flags:
        return {None: shown + (result or "")}
    if "p" in flags:
        return {"SORTIE": text.removesuffix("\n") + "\n\n" + shown + (result or "")}
    outputs: dict[str | None, str] = {"SORTIE": shown} if shown or place or "n" in flags else {}
    if "n" in flags:
        return {**outputs, "LISTE": text, "RESUL": result or ""}
    return outputs if result is None else {**outputs, place: result}


def _write(name: str | None, data: bytes) -> None:
    if name is None:
        write_encoded(data)
    elif "\0" in name or Path(name).is_dir():
        raise SygideError(f"cannot write the result to '{name}'")
    elif Path(name).exists() and not Path(name).is_file():
        Path(name).write_bytes(data)  # A pipe or a device must stay one.
    else:
        write_atomically(Path(name), data)
