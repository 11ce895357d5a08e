"""Compiles what a result says about labels: its entries, and its inter-label part (manual §3.2.1)."""

from dataclasses import replace

from sygide.core.names import suggestion
from sygide.core.notes import Fault
from sygide.sygmart.expressions.assignments import assignments
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.places import place
from sygide.sygmart.expressions.syntax import Assignments, Name
from sygide.sygmart.telesi.checker.result import NewPoint, Result, points_of, walk
from sygide.sygmart.telesi.checker.schema import Schema
from sygide.sygmart.telesi.compiler.constraints import point_place, variable
from sygide.sygmart.telesi.syntax import Entry


def draft(label: str, changes: Assignments, context: Context) -> None:
    """Assignments to a label that show only when `run.commit(drafts)` is called."""
    values = context.code.fresh("draft")
    context.code.line(f"{values} = run.draft(drafts, {label})")
    own = Place(label, draft=values)
    assignments(
        changes, replace(context, places={**context.places, "*": own}, implicit=own, is_assignment=True)
    )


class Labels:
    """Writes the code that gives each result name its label, before any tree changes."""

    def __init__(self, schema: Schema, results: list[Result], context: Context) -> None:
        self.schema, self.results, self.context, self.code = schema, results, context, context.code
        self.of: dict[Result, dict[str, str]] = {}  # the variable that holds each name's label
        self.outside: dict[str, Place] = {}  # the labels named by `@N:`
        self._sources: dict[str, str] = {}  # the code that gave each of those variables its label
        self._sure = {f"run.real(old{it.index})": f"old{it.index}" for it in schema.nodes if not it.uncertain}
        self.has_drafts = any(entry.assignments for result in results for entry in result.written.entries)
        # A point may be given another label, so the schema's are set aside first.
        for node in schema.nodes:
            self.code.line(f"old{node.index} = {point_place(node, context).label}")
        if self.has_drafts:
            self.code.line("drafts = {}")
        for result in results:
            self._label(result)

    def finish(self, points: dict[Result, dict[str, str]]) -> None:
        """Commit the entries, then run the inter-label parts. `points` gives each name's point variable."""
        if self.has_drafts:
            self.code.line("run.commit(drafts)")
        nowhere = self.code.constant(self.context.environment.nowhere)
        for result in (it for it in self.results if it.written.assignments):
            places = {**self.schema_places(result), **self.outside}
            for other in (*self.results[::-1], result):
                for name, label in self.of[other].items():
                    if (presence := _presence(name, other)) != "True":
                        label = f"({label} if {presence} else {nowhere}.label)"
                    places[name] = Place(label, f"({points[other][name]} or {nowhere})")
            assignments(result.written.assignments, replace(self.context, places=places, is_assignment=True))

    def are_apart(self, result: Result) -> bool:
        """Whether each point has a new label, or one of the schema's that no other point takes."""
        own = self._sure
        labels = [self.of[result][point.name.text] for point in points_of(result.items)]
        sources = [self._sources.get(label, f"run.real({label})") for label in labels]
        distinct = {own.get(source, label) for label, source in zip(labels, sources, strict=True)}
        return len(distinct) == len(labels) and all(
            it in own or it.endswith((".blank()", ".copy()")) for it in sources
        )

    def schema_places(self, result: Result) -> dict[str, Place]:
        return {
            name: Place(f"old{node.index}", point_place(node, self.context).point)
            for name, node in self.schema.visible_from(result.tree).items()
        }

    def _label(self, result: Result) -> None:
        earlier = {name: label for labels in self.of.values() for name, label in labels.items()}
        labels = self.of[result] = {}
        visible = self.schema.visible_from(result.tree)
        names = dict.fromkeys(point.name.text for point in points_of(result.items))
        sources = self.schema_places(result)
        hints = {
            name: f"'{name}' is not in the schema, so its label is not made yet; use it after the next '/'"
            for name in names
            if name not in visible
        }
        context = replace(self.context, places=sources, hints=hints, is_assignment=True)
        changed: list[tuple[Entry, str]] = []
        for entry in result.written.entries:
            # A faulty entry still gets a label, so that its assignments are checked and its name is known.
            source = "run.blank()"
            with context.notes.guard():
                self._check_name(entry, names, labels)
            with context.notes.guard():
                source = self._source(entry, replace(context, places={**sources, **self.outside}))
            label = self._keep(source)
            if entry.form == "@":
                self.outside[entry.name.text] = Place(label)
            elif entry.name.text in names:
                labels[entry.name.text] = label
            if entry.assignments:
                changed.append((entry, label))
        for name in names.keys() - labels.keys():
            if node := visible.get(name):
                labels[name] = (
                    self._keep(f"run.real(old{node.index})") if node.uncertain else f"old{node.index}"
                )
            else:
                labels[name] = earlier.get(name) or self._keep("run.blank()")
        for entry, label in changed:
            with self.code.block(f"if {_presence(entry.name.text, result)}"):
                draft(label, entry.assignments or (), replace(context, places={**sources, **self.outside}))

    def _keep(self, code: str) -> str:
        label = self.code.fresh("label")
        self.code.line(f"{label} = {self._sure.get(code, code)}")
        self._sources[label] = code
        return label

    def _check_name(self, entry: Entry, names: dict[str, None], labels: dict[str, str]) -> None:
        name = entry.name.text
        in_schema = any(name in tree.nodes for tree in self.schema.trees)
        if entry.form == "@":
            in_result = any(name == it.name.text for result in self.results for it in points_of(result.items))
            if in_schema or in_result or name in self.outside:
                raise Fault(f"'{name}' already names a point or a label; choose a new name", entry.name.at)
        elif name not in names:
            raise Fault(f"the result has no point '{name}'{suggestion(name, names)}", entry.name.at)
        elif name in labels:
            raise Fault(f"'{name}' is given a label twice", entry.name.at)
        elif in_schema and entry.source is None and entry.assignments is not None:
            message = (
                f"'{name}:(…)' makes a new empty label; to change the one it has, write {name}:{name}(…)"
            )
            self.context.notes.warn(message, entry.name.at)

    def _source(self, entry: Entry, context: Context) -> str:
        source = entry.source
        if source is None:
            return "run.blank()"
        if entry.form in "=@":
            return f"run.real({place(source, context).label})"
        assert isinstance(source, Name)
        formats = context.environment.formats
        if entry.form == "#":
            if (format_ := formats.get(source.text)) is None:
                raise Fault(formats.unknown("format", source.text), source.at)
            return f"run.registers[{format_.index}].copy()"
        if source.text not in context.places:
            hint = suggestion(source.text, context.places)
            if formats.get(source.text):
                hint = f"; to copy the format, write {entry.name.text}:#{source.text}"
            raise Fault(f"the schema has no point '{source.text}'{hint}", source.at)
        label = context.places[source.text].label
        return f"{label}.copy()" if entry.form == "!" else f"run.real({label})"


def _presence(name: str, result: Result) -> str:
    """Code for whether the result has a point of this name."""
    ways = [
        " and ".join(variable(point.guard) for point in (*above, item) if point.guard) or "True"
        for item, above in walk(result.items)
        if isinstance(item, NewPoint) and item.name.text == name
    ]
    return " or ".join(ways) or "True"
