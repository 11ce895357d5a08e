"""`sygide lsp`"""

import logging
import os
import signal
import sys
from argparse import Namespace

from sygide.cli.console import tell
from sygide.lsp.server import server


def main(options: Namespace) -> int:
    if sys.stdin.isatty():
        tell("sygide lsp is for an editor to start, and now waits for one; Ctrl-C stops it.")
    if not os.environ.get("SYGIDE_TRACEBACK"):
        logging.getLogger().addHandler(logging.NullHandler())
    # It has nothing to save, and pygls would wait for one more line of input.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The protocol keeps standard output to itself: whatever else is printed goes to standard error.
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as protocol:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        try:
            server.start_io(sys.stdin.buffer, protocol)
        finally:
            server.projects.close()
    return 0
