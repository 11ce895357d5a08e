"""From a structure to a sentence's lines."""

from sygide.core.structure import Label, Structure
from sygide.core.variables import Definition, Kind, Values, Variable
from sygide.formats.conllu import surface
from sygide.formats.conllu.arrangement import Entry, arrange
from sygide.formats.conllu.binding import Binding, binding_of, tidy
from sygide.formats.conllu.dependencies import Heirs, choose_heads, heirs_of, write_graph, write_heads
from sygide.formats.conllu.sentence import BLANK, COLUMNS, FORM, HEAD, ID, TEXT_COMMENT, Sentence, Word


def write(structure: Structure, variable: Variable | None) -> str:
    binding = binding_of(structure.definition)
    origin = structure.origin
    sentence = origin if isinstance(origin, Sentence) else Sentence("", structure.definition, ["# text ="])
    declared = binding.columns.get(FORM)
    naming = [declared] if declared and sentence is origin else [declared, variable]
    naming_variables = [each for each in naming if each and each.kind is not Kind.REFERENCE]

    def form_of(label: Label) -> str:
        values = label.values
        return next((each.show(values[each.slot]) for each in naming_variables if values[each.slot]), "")

    entries = arrange(structure, sentence, form_of)
    for entry in entries:
        entry.cells = _cells(entry, sentence, binding)
        if not isinstance(entry.label.origin, Word):
            entry.cells[FORM] = tidy(FORM, form_of(entry.label))
    heirs = heirs_of(entries)
    choose_heads(entries, sentence, heirs, binding.head)
    if _is_unchanged(entries, sentence):
        return sentence.text
    if not entries:
        return ""
    return "".join(line + sentence.line_end for line in (*_lines(entries, sentence, heirs), ""))


def _cells(entry: Entry, sentence: Sentence, binding: Binding) -> list[str]:
    if entry.word is None:
        return binding.updated([BLANK] * len(COLUMNS), binding.definition.null, entry.label.values)
    before = entry.word.values
    if sentence.definition is not binding.definition:
        before = _converted(before, sentence.definition, binding.definition)
    return binding.updated(entry.word.cells, before, entry.label.values)


def _converted(values: Values, old: Definition, new: Definition) -> Values:
    """What a label that no rule touched holds once it has passed to another definition."""
    held = {(each.block, each.name, each.kind): values[each.slot] for each in old.variables}
    return tuple(held.get((each.block, each.name, each.kind), each.null) for each in new.variables)


def _is_unchanged(entries: list[Entry], sentence: Sentence) -> bool:
    return len(entries) == len(sentence.words) and all(
        entry.cells == word.cells and (entry.head.number if entry.head else 0) == word.head
        for entry, word in zip(entries, sentence.words, strict=True)
    )


def _lines(entries: list[Entry], sentence: Sentence, heirs: Heirs) -> list[str]:
    for entry in entries:
        entry.cells[ID] = str(entry.number)
    new_ids = {"0": "0"} | {str(number): entry.cells[ID] for number, entry in heirs.items()}
    empty_nodes = _empty_nodes(sentence, heirs, new_ids)
    was_only_tagged = sentence.words and all(word.cells[HEAD] == BLANK for word in sentence.words)
    if not was_only_tagged or any(entry.head for entry in entries):
        write_heads(entries)
        write_graph(entries, [cells for nodes in empty_nodes.values() for cells in nodes], new_ids)

    before = surface.tokens([word.cells for word in sentence.words], sentence.multiwords)
    now = surface.tokens([entry.cells for entry in entries], surface.surviving_multiwords(sentence, heirs))
    surface.mend_spaces(now, before, entries)
    comments = sentence.comments
    if (text := surface.text_of(now)) != surface.text_of(before):
        comments = [f"# text = {text}" if TEXT_COMMENT.match(line) else line for line in comments]

    rows = empty_nodes.get(0, [])
    for token in now:
        if token.first < token.last:
            rows.append(token.cells)
        for entry in entries[token.first - 1 : token.last]:
            rows += [entry.cells, *empty_nodes.get(entry.number, ())]
    return [*comments, *map("\t".join, rows)]


def _empty_nodes(sentence: Sentence, heirs: Heirs, new_ids: dict[str, str]) -> dict[int, list[list[str]]]:
    """The nodes by the number of the word they follow: theirs, or the nearest one left before it."""
    anchors = [0]
    for word in sentence.words:
        anchors.append(heirs[word.number].number if word.number in heirs else anchors[-1])
    nodes: dict[int, list[list[str]]] = {}
    for after, cells in sentence.empty_nodes:
        fellows = nodes.setdefault(anchors[after], [])
        new_ids[cells[ID]] = f"{anchors[after]}.{len(fellows) + 1}"
        fellows.append([new_ids[cells[ID]], *cells[ID + 1 :]])
    return nodes
