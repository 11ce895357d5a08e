"""Stands in for a declaration with a syntax error, so that its users are not blamed as well."""

import re

from sygide.core.names import NAME_PATTERN, composed, lazy_pattern
from sygide.sygmart.expressions.environment import Environment, Procedure
from sygide.sygmart.statements import Statement

_COMMENT = lazy_pattern(r"/\*.*?\*/", re.DOTALL)
_HEAD = lazy_pattern(r"[^:(]*(?:\(([^:)]*))?")


def add_stub(statement: Statement, start: str, environment: Environment) -> None:
    name, text = statement.name, composed(_COMMENT.sub(" ", statement.text))
    if name is None:
        return
    if start == "aggregate" and not environment.spells(name.text):
        block = re.findall(NAME_PATTERN, text)[1:2]
        environment.add_faulty_aggregate(name.text, "".join(block))
    elif start.endswith("procedure"):
        head = _HEAD.match(text)
        parameters = re.findall(NAME_PATTERN, (head and head[1]) or "")
        stub = Procedure(name.text, start == "condition_procedure", len(parameters), None)
        environment.procedures.add(name.text, stub)
