"""Compiling one statement. The result depends only on its text and its environment, and is kept so."""

from collections.abc import Callable
from typing import TypeVar

from sygide.core.code import Code
from sygide.core.notes import Notes
from sygide.sygmart.expressions.context import Context
from sygide.sygmart.expressions.environment import Environment
from sygide.sygmart.statements import Compilation, Statement

Tree = TypeVar("Tree")
Compiled = TypeVar("Compiled")


def compile_statement(
    compiler: Callable[[Tree, Context], Compiled],
    statement: Statement,
    tree: Tree,
    environment: Environment | None,
    compilation: Compilation,
) -> Compiled | None:
    """None if there is an error, here or in the environment."""

    def compile_() -> tuple[Compiled | None, Notes]:
        assert environment is not None
        compiled, notes = None, Notes()
        with notes.guard():
            compiled = compiler(tree, Context(environment, Code(), notes, text=statement.text))
        return None if notes.failed else compiled, notes

    if environment is None:
        return None
    compiled, notes = compilation.cache.get((compiler, environment, statement.text), compile_)
    compilation.report(statement, notes)
    return compiled
