"""What a rule depends on, read from its generated code, which holds none of the user's text."""

import re

from sygide.sygmart.expressions.context import Usage

# Any other use of `run` may reach beyond the word. So may a register, if `Usage` says that it can change.
_OWN = "state|word|eom|eoc|solution|piece|add_piece|split_word|label_of|assign|write|registers"
_REACHES_OUT = re.compile(rf"\brun\b(?!\.(?:{_OWN})\b|, ec, ed)")
_EOM = "run.eom"
_ASSIGNS_TO_EOM = re.compile(r"^    (\w+) = run\.eom\n    run\.assign\(\1, (\d+), (.*)$", re.MULTILINE)


def is_local(code: str, usage: Usage) -> bool:
    return not (usage.reads_afar or _REACHES_OUT.search(code))


def slots_reset(condition: str, action: str) -> frozenset[int]:
    """A word inherits the EOM of the word before; what that had in these slots does not matter."""
    slots, end = set(), 0
    for found in _ASSIGNS_TO_EOM.finditer(action):
        alias, slot, content = found.groups()
        if alias in content or _EOM in condition + action[end : found.start()] + content:
            break
        slots.add(int(slot))
        end = found.end()
    return frozenset(slots)
