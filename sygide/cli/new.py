"""`sygide new`"""

import shlex
from argparse import Namespace

from sygide.cli.console import WrongCall, tell
from sygide.core.diagnostics import SygideError
from sygide.workspace.samples import STARTER, create_project, find_sample


def main(options: Namespace) -> int:
    try:
        sample = find_sample(options.sample or STARTER)
    except SygideError as error:
        raise WrongCall(error.diagnostic.message) from None
    create_project(options.name, sample.name)
    tell(f"Created {options.name}. Open it with: sygide {shlex.quote(str(options.name))}")
    return 0
