"""What every command shares: its streams, and how it ends."""

import io
import os
import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

from sygide.core.diagnostics import Diagnostic, SygideError, printable

_NOT_SPACING = re.compile(r"[^\t\n\f\r]+|\r(?!\n)")
_CONTROL_BYTES = re.compile(rb"[\x01-\x08\x0b\x0e-\x1f\x7f]|\xc2[\x80-\x9f]")


class WrongCall(Exception):
    """The command line itself is at fault."""


class Reported(Exception):
    """The command has failed, and has said why."""


class _Terminal(io.TextIOWrapper):
    """Results may hold any character. Files and pipes get them as they are, but a terminal obeys some."""

    def write(self, text: str) -> int:
        return super().write(_NOT_SPACING.sub(lambda found: printable(found[0]), text))


def guarded(command: Callable[[], int]) -> int:
    """Run a command, and give its exit status. No traceback reaches the user."""
    _prepare_streams()
    try:
        return _reporting(command)
    except KeyboardInterrupt:
        return 130
    except OSError as error:  # Not even an error can be told.
        return 141 if isinstance(error, BrokenPipeError) else 1
    finally:
        _drop_broken_streams()


def _prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # It was closed before the command started.
            setattr(sys, name, Path(os.devnull).open("w"))  # noqa: SIM115
    if sys.stdout.isatty() and sys.stdout is sys.__stdout__:
        sys.stdout = _Terminal(io.BufferedWriter(io.FileIO(1, "w", closefd=False)), line_buffering=True)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")


def _drop_broken_streams() -> None:
    """Python would try to flush them again on its way out."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except (OSError, KeyboardInterrupt):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _reporting(command: Callable[[], int]) -> int:
    try:
        status = command()
        sys.stdout.flush()
        return status
    except SygideError as error:
        report([error.diagnostic])
    except Reported:
        pass
    except WrongCall as error:
        report([Diagnostic(str(error))])
        return 2
    except BrokenPipeError:
        return 141
    except OSError as error:
        report([Diagnostic(f"{error.filename or 'cannot write the result'}: {error.strerror}")])
    except MemoryError:
        report([Diagnostic("there is not enough memory for this")])
    except Exception as error:
        if os.environ.get("SYGIDE_TRACEBACK"):
            raise
        fault = f"{type(error).__name__}: {error}"
        report([Diagnostic(f"a fault in sygide itself ({fault}); set SYGIDE_TRACEBACK=1 to see where")])
    return 1


def report(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        print(diagnostic.render(), file=sys.stderr)


def tell(message: str) -> None:
    """Progress and remarks, which are not results."""
    print(printable(message), file=sys.stderr)


def write_encoded(data: bytes) -> None:
    """A result in an encoding of its own."""
    sys.stdout.flush()
    sys.stdout.buffer.write(_CONTROL_BYTES.sub(b"?", data) if sys.stdout.isatty() else data)
    sys.stdout.flush()


def project_folder(path: Path) -> Path:
    if not path.is_dir():
        hint = f"; the project is its folder, {path.parent}" if path.exists() else ""
        raise WrongCall(f"{path} is not a folder{hint}")
    return path
