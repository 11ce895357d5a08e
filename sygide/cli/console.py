"""What every command shares: its streams, and how it ends."""

import io
import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

from sygide.core.diagnostics import Diagnostic, SygideError, printable


class WrongCall(Exception):
    """The command line itself is at fault."""


class Reported(Exception):
    """The command has failed, and has said why."""


def guarded(command: Callable[[], int]) -> int:
    """Run a command, and give its exit status. No traceback reaches the user."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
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
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        # Python would try to flush the broken stream again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 141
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


def project_folder(path: Path) -> Path:
    if not path.is_dir():
        hint = f"; the project is its folder, {path.parent}" if path.exists() else ""
        raise WrongCall(f"{path} is not a folder{hint}")
    return path
