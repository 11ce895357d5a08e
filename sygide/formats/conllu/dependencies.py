"""Makes the basic tree and the enhanced graph of an edited sentence valid."""

import re

from sygide.core.structure import Label
from sygide.core.variables import Variable
from sygide.formats.conllu.arrangement import Entry
from sygide.formats.conllu.sentence import BLANK, DEPREL, DEPS, HEAD, ID, UPOS, Sentence, Word, cycles

Heirs = dict[int, Entry]  # what became of each surviving word, by its number in the input

_ROOT = re.compile(r"root($|:)")


def heirs_of(entries: list[Entry]) -> Heirs:
    """Of a word and its copies, the first to have the word's own label inherits; or else the first."""
    words = [(entry.word, entry) for entry in reversed(entries) if entry.word]
    return {word.number: entry for word, entry in words} | {
        word.number: entry for word, entry in words if entry.label is word.label
    }


def choose_heads(entries: list[Entry], sentence: Sentence, heirs: Heirs, variable: Variable | None) -> None:
    """Where dimension 1 has nothing new to say, follow an assignment to `head`, or else the input."""
    by_label = {entry.label: entry for entry in reversed(entries)}
    survivors: dict[int, Entry | None] = {0: None, **heirs}

    def survivor(number: int) -> Entry | None:
        """The word, or its nearest ancestor that is left."""
        path = []
        while number not in survivors:
            path.append(number)
            number = sentence.words[number - 1].head
        survivors.update(dict.fromkeys(path, survivors[number]))
        return survivors[number]

    for entry in entries:
        former = survivor(entry.word.head) if entry.word else None
        if entry.in_tree and (entry.word is None or entry.head is not former):
            continue
        entry.head = former
        if variable is None or not _is_assigned(entry, variable, sentence):
            continue
        value = entry.label.values[variable.slot]
        if isinstance(value, Label):
            word = sentence.word_of(value)
            entry.head = by_label.get(value) or (survivor(word.number) if word else None)
        elif not value or variable.show(value) == "0":
            entry.head = None
        elif (text := variable.show(value)[:10]).isdecimal() and int(text) <= len(sentence.words):
            entry.head = survivor(int(text))
    for number in cycles([entry.head.number if entry.head else 0 for entry in entries]):
        entries[number - 1].head = None


def _is_assigned(entry: Entry, variable: Variable, sentence: Sentence) -> bool:
    if entry.word is None:
        return True
    # Under another definition than the one read, the slots cannot be compared.
    slot = variable.slot
    return variable in sentence.definition.variables and entry.label.values[slot] != entry.word.values[slot]


def write_heads(entries: list[Entry]) -> None:
    """Fill HEAD and mend DEPREL, so that there is one root and only it is called so."""
    roots = [entry for entry in entries if entry.head is None]
    root = min(roots, key=lambda each: (not _ROOT.match(each.cells[DEPREL]), each.cells[UPOS] == "PUNCT"))
    for entry in entries:
        called_root = _ROOT.match(entry.cells[DEPREL])
        if entry is root:
            entry.cells[HEAD] = "0"
            entry.cells[DEPREL] = entry.cells[DEPREL] if called_root else "root"
        else:
            entry.head = entry.head or root
            entry.cells[HEAD] = str(entry.head.number)
            if called_root or entry.cells[DEPREL] == BLANK:
                entry.cells[DEPREL] = "dep"


def write_graph(entries: list[Entry], empty_nodes: list[list[str]], new_ids: dict[str, str]) -> None:
    """Renumber DEPS, carry over changes to the basic tree, and leave no node cut off from the root."""
    nodes = [*(entry.cells for entry in entries), *empty_nodes]
    if all(cells[DEPS] == BLANK for cells in nodes):
        return
    graph = {cells[ID]: _renumbered(cells, new_ids) for cells in nodes}
    fallbacks = {entry.cells[ID]: (entry.cells[HEAD], entry.cells[DEPREL]) for entry in entries}
    for entry in entries:
        if entry.word and entry.cells[DEPS] == entry.word.cells[DEPS]:
            graph[entry.cells[ID]] = _following(graph[entry.cells[ID]], entry, entry.word, new_ids)
    root = next(entry.cells[ID] for entry in entries if entry.head is None)
    for node in graph.keys() - _reachable(graph):
        graph[node].add(fallbacks.get(node, (root, "dep")))
    for cells in nodes:
        edges = sorted(graph[cells[ID]], key=lambda edge: (*map(int, f"{edge[0]}.0".split(".")[:2]), edge[1]))
        cells[DEPS] = "|".join(f"{head}:{relation}" for head, relation in edges)


def _renumbered(cells: list[str], new_ids: dict[str, str]) -> set[tuple[str, str]]:
    edges = (edge.partition(":") for edge in cells[DEPS].split("|"))
    return {
        (new_ids[old], name) for old, _, name in edges if name and new_ids.get(old, cells[ID]) != cells[ID]
    }


def _following(
    edges: set[tuple[str, str]], entry: Entry, word: Word, new_ids: dict[str, str]
) -> set[tuple[str, str]]:
    """The edges, with the one that mirrored the basic dependency changed as that was."""
    old_head, old_name = new_ids.get(word.cells[HEAD]), word.cells[DEPREL]
    head, name = entry.cells[HEAD], entry.cells[DEPREL]
    if (old_head, old_name) == (head, name):
        return edges
    basic = f"{word.cells[HEAD]}:{old_name}:"
    mirrors = [edge.partition(":")[2] for edge in word.cells[DEPS].split("|") if f"{edge}:".startswith(basic)]
    if not mirrors and head != "0":
        return edges
    # An enhanced name such as `obl:with` outlives a change of head.
    names = mirrors if mirrors and name == old_name else [name]
    return (edges - {(old_head, each) for each in mirrors}) | {(head, each) for each in names}


def _reachable(graph: dict[str, set[tuple[str, str]]]) -> set[str]:
    dependents: dict[str, list[str]] = {}
    for node, edges in graph.items():
        for head, _ in edges:
            dependents.setdefault(head, []).append(node)
    reached, waiting = set(), ["0"]
    while waiting:
        reached.add(node := waiting.pop())
        waiting += dependents.pop(node, ())
    return reached
