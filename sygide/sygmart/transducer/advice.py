"""Better words for errors that come from the parser and from expressions, which know nothing of rules."""

import re
from collections.abc import Collection

from sygide.core.notes import Note

_RULE = "a rule is written 'name: condition / assignments / functions / complementary rules.'"
_FORMS = {
    "initial_rules": "write &INIT(rule,rule).",
    "addressed_rules": "write (value,value) -> (rule,rule).",
}
# By the number of slashes before it, and the sign that was not expected.
_SIGNS = {
    (0, ";"): "join conditions with '&', as in (a = b) & (c = d); assignments come after the first '/'",
    (0, ","): "join conditions with '&', as in (a = b) & (c = d)",
    (2, "="): f"assignments come before the second '/'; {_RULE}",
    (3, "/"): f"this '/' is one too many; {_RULE}",
    (3, ";"): "write ',' between two complementary rules",
}
_OPAQUE = re.compile(r"/\*.*?\*/|'(?:[^'\\]|\\.)*'", re.DOTALL)
_LABEL = re.compile(r"E(?:[CDI]|O[MC]|(?:A|AD|P)[0-9]*\*?)", re.IGNORECASE)  # of either language


def on_syntax(note: Note, text: str, start: str) -> str:
    message, (begin, end) = note.message, note.at
    if start in _FORMS and message.startswith("expected"):
        return f"{message}; {_FORMS[start]}"
    if start != "rule" or "')'" in message or not message.startswith(("expected a full", "unexpected")):
        return message
    slashes = _OPAQUE.sub("", text[:begin]).count("/")
    found = text[begin:end]
    if (slashes == 2 or found.startswith("//")) and found.isupper():
        return f"write ';' before {found.split()[-1]}, to part it from the function before"
    return _SIGNS.get((slashes, found), message)


def on_function(name: str) -> str:
    return f"{name} is a function, so it comes after the second '/'; {_RULE}"


def on_name(note: Note, text: str, labels: str, strings: Collection[str], functions: Collection[str]) -> Note:
    """`labels` is a sentence that lists them."""
    message = note.message
    name = text[note.at[0] : note.at[1]].partition("(")[0].strip()
    is_unknown = message.startswith("unknown")
    if name.upper() in strings and (is_unknown or "between quotes" in message):
        message = f"the string {name} is read as CHAINE({name})"
    elif message.startswith("unknown point or format"):
        _, near, hint = message.partition("; did you mean")
        hint = near + hint if near and not _LABEL.fullmatch(name) else f"; {labels}"
        message = f"unknown label or format '{name}'{hint}"
    elif is_unknown and name.upper() in functions:
        message = on_function(name)
    elif is_unknown and name.upper() == "CHAINE":
        message = "CHAINE(CC) can only be read; the function TCHAINE changes the string"
    elif is_unknown and _LABEL.fullmatch(name):
        message = f"{name} is a label: name one of its variables, as in variable({name})"
    elif message.startswith("only the label being made"):
        message = f"a label cannot be assigned to through a reference here: name it, as in {name}(EC)"
    elif message.startswith("unknown procedure"):
        message = f"'{name}' is not an assignment; {_RULE}"
    return note._replace(message=message)
