"""The labels, strings and functions that an OPALE rule can name."""

from sygide.core.names import composed
from sygide.sygmart.expressions.context import Context, Place
from sygide.sygmart.expressions.syntax import Expression
from sygide.sygmart.expressions.types import STRING
from sygide.sygmart.expressions.values import value
from sygide.sygmart.transducer.rules import Dialect, Function, replacement

_PAST = "only EC, ED, EOM and EOC can be assigned to"


def _change(arguments: tuple[Expression, ...], context: Context) -> str:
    return (
        f"run.state.text = {context.code.call(composed, replacement('run.state.text', arguments, context))}"
    )


def _tags(arguments: tuple[Expression, ...], context: Context) -> str:
    opening, closing = (value(argument, STRING, context).code for argument in arguments)
    return f"run.words.define_tags({opening}, {closing})"


OPALE = Dialect(
    "OPALE",
    places={
        "EOM": Place("run.eom", is_format=True),
        "EOC": Place("run.eoc", is_format=True),
        **{f"EA{rank}": Place(f"run.solution({rank})", refusal=_PAST) for rank in range(1, 11)},
        **{f"EAD{rank}": Place(f"run.piece({rank})", refusal=_PAST) for rank in range(1, 11)},
    },
    label_names="EC, ED, EOM, EOC, EA1 to EA10 and EAD1 to EAD10",
    strings={
        "CC": "run.state.text",
        "CD": "run.state.more.segment",
        "CA": "run.word",
        "CS": "run.current.separators",
    },
    functions={
        **dict.fromkeys(("ART", "ARD", "FINAL", "PEOC", "NUL"), Function()),
        "SOL": Function((), lambda *_: "run.state.text and run.add_piece(ec)"),
        "SOLV": Function((), lambda *_: "run.add_piece(ec)"),
        "FRM": Function((), lambda *_: "run.split_word()", comes_last=True),
        "TCHAINE": Function(("origin", "old", "new"), _change),
        "BALISE": Function(("opening", "closing"), _tags),
    },
)
