"""A schema's conditions, one comparison at a time, each able to say why it fails."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from sygide.core.code import Code
from sygide.core.notes import At, Notes
from sygide.core.structure import Point
from sygide.sygmart.expressions.conditions import condition, conjuncts
from sygide.sygmart.expressions.context import Context, Place, Usage
from sygide.sygmart.expressions.explanations import explainer
from sygide.sygmart.machine import Machine, RunFault
from sygide.sygmart.telesi.checker.schema import Node
from sygide.sygmart.telesi.compiler.constraints import variable
from sygide.sygmart.telesi.program import Body


@dataclass(frozen=True, eq=False)
class Check:
    owner: Node | None  # None for a condition between points
    mark: str  # `$` or `@` for a condition on a list
    needs: frozenset[Node]
    at: At
    explain: Callable[[], Callable[..., str]]
    nowhere: Point

    def reason(self, run: Machine, subject: Point | None, points: Sequence[Point | None]) -> str:
        """Empty if it holds."""
        try:
            return self.explain()(run, self.nowhere, subject, *points)
        except RunFault as fault:
            return f"its condition cannot be worked out: {fault}"


def checks_of(body: Body) -> list[Check]:
    schema, checks = body.schema, []
    parameters = ", ".join(["run", "nowhere", "subject", *map(variable, schema.nodes)])
    for tree in schema.trees:
        visible = schema.visible_from(tree)
        for item in tree.conditions:
            # Any point may be missing from a near miss.
            points = {name: f"({variable(node)} or nowhere)" for name, node in visible.items()}
            places = {name: Place(f"{point}.label", point) for name, point in points.items()}
            if item.node:
                places["*"] = Place("subject.label", "subject")
            context = Context(body.environment, Code(), Notes(), places, places.get("*"), text=body.text)
            for part in conjuncts(item.expression):
                usage = Usage()
                condition(part, replace(context, usage=usage))
                needs = {visible[name] for name in usage.places if name in visible} | {item.node} - {None}
                explain = explainer(part, parameters, context)
                checks.append(
                    Check(
                        item.node,
                        item.mark,
                        frozenset(filter(None, needs)),
                        part.at,
                        explain,
                        body.environment.nowhere,
                    )
                )
    return checks
