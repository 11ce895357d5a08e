"""The labels, strings and functions that an OPALE rule can name."""

from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.syntax import Expression
from sygide.sygmart.expressions.types import STRING
from sygide.sygmart.expressions.values import value
from sygide.sygmart.transducer.rules import Dialect, replacement

_PAST = "only EC, ED, EOM and EOC can be assigned to"


def _change(arguments: tuple[Expression, ...], context: Context) -> str:
    return f"run.state.text = run.replaced(run.state.text, {replacement(arguments, context)})"


def _tags(arguments: tuple[Expression, ...], context: Context) -> str:
    return f"run.define_tags({', '.join(value(argument, STRING, context).code for argument in arguments)})"


OPALE = Dialect(
    "OPALE",
    places={
        "EOM": Place("run.eom", is_format=True),
        "EOC": Place("run.eoc", is_format=True),
        **{f"EA{rank}": Place(f"run.solution({rank})", refusal=_PAST) for rank in range(1, 11)},
        **{f"EAD{rank}": Place(f"run.piece({rank})", refusal=_PAST) for rank in range(1, 11)},
    },
    strings={"CC": "run.state.text", "CD": "run.state.segment", "CA": "run.word", "CS": "run.separators"},
    functions={
        **dict.fromkeys(("ART", "ARD", "FINAL", "PEOC", "FRM", "NUL"), (0, None)),
        "SOL": (0, lambda *_: "run.state.text and run.add_piece(ec)"),
        "SOLV": (0, lambda *_: "run.add_piece(ec)"),
        "TCHAINE": (3, _change),
        "BALISE": (2, _tags),
    },
    has_final_rules=True,
)
