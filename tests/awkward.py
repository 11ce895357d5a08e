"""A project of each kind, whose words and file names look like markup and like orders to a terminal."""

import re

from tests.support import VARIABLES, rules, write

ESCAPE = "\x1b[41m"
WORD = f"[/b]{ESCAPE}</svg>\\end{{forest}}\x9b`"
NAME = f"[b]{ESCAPE}'\"<i>"
OBEYED = re.compile(r"[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f]")

_TREES = f"(s {WORD} x)\n(s ({WORD} y))\n"
_TEXT = f"{WORD} x\nx {WORD} {WORD}z\n"
_M2 = f'SENTENCE P;\n"{WORD}" = noun;\n"x" = verb;\nn - noun >-- N;\nv - verb >-- V;\nr - N | V >-- P : d a;'
PROJECTS = {
    "telesi": {
        "v.var": VARIABLES,
        f"{NAME}.telesi": rules(f"r: X(Y) / X: w='{WORD}' => X(Y) / Y:(w='{WORD}').\nq: X / X: w='x' => X."),
        f"{NAME}.ptb": _TREES,
    },
    "text": {
        "v.var": "DEFINIT d. DECLARE b. CHAINE: w. EXC: k(a). FIN b. FIN d.",
        f"{NAME}.dch": f"&REFER(d,g). &CLEX(k). &VAL(k,a). &MORPHE. '{WORD}' : k=a; w='{WORD}'. &FIN.",
        f"{NAME}.opale": "&REFER(d,g). &INIT(open). &CLEX(k). (a) -> (r).\n"
        "&REGLES. open: / k(EC)=a. r: / w(EC)=w(ED). &FIN.",
        f"{NAME}.dct": "&REFER(d,out). &CLEX(k). &VAL. a : k=a. &FIN.",
        f"{NAME}.agate": "&REFER(d,out). &INIT(say). &CLEX(k). (a) -> (say).\n"
        "&REGLES. say: // TCHAINE(CC,0,*,w(EC)); HALT. &FIN.",
        f"{NAME}.txt": _TEXT,
    },
    "ratp": {
        f"{NAME}.ratp": f"S -> R x, S.f = R.f;\nR -> '{WORD}', R.f = '{WORD}';\n",
        f"{NAME}.txt": _TEXT,
    },
    "m2": {f"{NAME}.m2": _M2, f"{NAME}.ceta": f"t: a => 0 := '{WORD}'.", f"{NAME}.txt": _TEXT},
    "ceta": {f"{NAME}.ceta": f"r: '{WORD}' (FILS y) => 1 := '{WORD}'.", f"{NAME}.ptb": _TREES},
    "pale": {
        f"{NAME}.pale": f"ENTRY main (once)\nRULE r: a:s(b:x) == %SAME / name(b) := '{WORD}'\n",
        f"{NAME}.ptb": f"(s (@set {WORD} x))\n{_TREES}",
    },
}


def awkward_project(folder, kind):
    """Gives its input."""
    files = PROJECTS[kind]
    name = list(files)[-1]
    write(
        folder, {**files, f"{NAME}.suite": f"sygide suite 1\n\n> {files[name].splitlines()[0]}\n= {WORD}\n"}
    )
    return folder / name
