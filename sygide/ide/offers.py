"""Which commands mean something for the project's formalisms. The others are left out of keys and lists."""

from sygide.debug.moments import Grain
from sygide.ide.state import State

_SYGMART = {
    *("expansions", "network", "follow", "query", "run_writing", "registers"),
    *("why_this", "why_word", "transfer", "losses", "break_condition", "break_variable"),
    *("profile", "profile_scope", "profile_order"),
}
_OTHERS = {
    "next_reading",
    "previous_reading",
    "pick_reading",
    "next_view",
    "export_matrix_svg",
    "export_matrix_tex",
}
_GRAINS = {
    f"{way}_{grain.value}": grain
    for way in ("next", "previous")
    for grain in (Grain.PASS, Grain.READ, Grain.WORD)
}


def refusal(command: str, state: State) -> str:
    """Why the command is not offered, if it is not."""
    if command in _OTHERS and not state.build.has_others:
        return "SYGMART's grammars give one result, and no view but their trees."
    if state.build.has_sygmart:
        return ""
    if command in _SYGMART:
        return "That is for SYGMART's grammars, and this project has none."
    if (grain := _GRAINS.get(command)) and grain not in state.run.grains:
        return f"This run has no {grain.value} to step to."
    return ""
