"""The labels, strings and functions that an AGATE rule can name."""

from sygide.core.notes import Fault
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.syntax import Expression, Name
from sygide.sygmart.transducer.rules import Dialect, Function, replacement

_EARLIER = {
    f"{rank}{'*' * starred}": f"run.earlier({rank}, {starred})"
    for rank in range(1, 11)
    for starred in (False, True)
}


def _change(arguments: tuple[Expression, ...], context: Context) -> str:
    target = arguments[0]
    name = (target.bare or "").upper() if isinstance(target, Name) else ""
    if name not in context.strings:
        raise Fault("say which string to change: CC, or an earlier word such as CP1 or CP1*", target.at)
    changed = replacement(context.strings[name], arguments[1:], context)
    return f"run.state.text = {changed}" if name == "CC" else f"run.respell({_EARLIER[name[2:]]}, {changed})"


AGATE = Dialect(
    "AGATE",
    places={
        "EI": Place("run.initial", is_format=True),
        **{
            f"EP{name}": Place(f"{code}.label", refusal="only EC, ED and EI can be assigned to")
            for name, code in _EARLIER.items()
        },
    },
    label_names="EC, ED, EI, EP1 to EP10 and EP1* to EP10*",
    strings={"CC": "run.state.text", **{f"CP{name}": f"{code}.text" for name, code in _EARLIER.items()}},
    functions={
        **dict.fromkeys(("HALT", "SNUL"), Function()),
        "NONSEP": Function((), lambda *_: "run.lay_out(glued=True)"),
        "ASEP": Function((), lambda *_: "run.lay_out(glued=False)"),
        "NONLIG": Function((), lambda *_: "run.lay_out(wraps=False)"),
        "ALIGN": Function((), lambda *_: "run.lay_out(wraps=True)"),
        "TCHAINE": Function(("CC", "origin", "old", "new"), _change),
    },
    endings=("HALT", "SNUL"),
)
