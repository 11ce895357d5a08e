"""OPALE beside foma's `flookup`, on one made-up lexicon of stems and endings."""

import os
import random
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import SYGIDE, agree, measured, skip, tell

STEMS, WORDS, WORDS_A_LINE, TARGET = 100_000, 200_000, 20, 10
# Each ending has its tags. Some are ambiguous, and some are empty.
PARADIGMS = {
    "noun": [("", "+N+Sg"), ("s", "+N+Pl")],
    "adjective": [("", "+A+M+Sg"), ("e", "+A+F+Sg"), ("s", "+A+M+Pl"), ("es", "+A+F+Pl")],
    "verb": [
        *[("e", "+V+1+Sg"), ("es", "+V+2+Sg"), ("e", "+V+3+Sg"), ("ons", "+V+1+Pl"), ("ez", "+V+2+Pl")],
        *[("ent", "+V+3+Pl"), ("er", "+V+Inf"), ("ait", "+V+Past"), ("era", "+V+Fut"), ("ant", "+V+Part")],
    ],
}
VARIABLES = (
    f"DEFINIT d. DECLARE word. CHAINE: name. EXC: next({', '.join(PARADIGMS)}, over). FIN word. FIN d."
)
# A # marks the end of the word.
GRAMMAR = """&REFER(d,words). &INIT(start).
&CLEX(next). (over) -> (ending). (noun, adjective, verb) -> (stem).
&REGLES.
start: / name(EOM)=CHAINE(CA) // known, unknown.
known: // TCHAINE(0,*,CHAINE(CA)||'#').
unknown: / name='+?' / TCHAINE(0,*,'').
stem: / name=CHAINE(CD); next=next(ED).
ending: / name=name||name(ED); next=over.
&FIN.
"""

Lexicon = list[tuple[str, str]]  # a stem, and its paradigm


def made_up_lexicon(chance: random.Random) -> Lexicon:
    syllables = [consonant + vowel for consonant in "bcdfglmnprstv" for vowel in "aeiou"]
    entries: dict[tuple[str, str], None] = {}
    while len(entries) < STEMS:
        stem = "".join(chance.choices(syllables, k=chance.randint(1, 4))) + chance.choice("lmnrst")
        entries[stem, chance.choice(list(PARADIGMS))] = None
    return list(entries)


def write_project(folder: Path, lexicon: Lexicon) -> None:
    lines = ["&REFER(d,words). &CLEX(next).", "&VAL(next,0). &MORPHE."]
    lines += (f"'{stem}': next={paradigm}." for stem, paradigm in lexicon)
    for paradigm, endings in PARADIGMS.items():
        lines.append(f"&VAL(next,{paradigm}). &MORPHE.")
        lines += (f"'{ending}#': name='{tags}'; next=over." for ending, tags in endings)
    folder.mkdir()
    (folder / "d.var").write_text(VARIABLES)
    (folder / "words.opale").write_text(GRAMMAR)
    (folder / "words.dch").write_text("\n".join([*lines, "&FIN.\n"]))
    (folder / "sygide.toml").write_text('unit = "line"\n')


def compile_with_foma(target: Path, lexicon: Lexicon) -> None:
    lines = ["LEXICON Root", *(f"{stem} {paradigm};" for stem, paradigm in lexicon)]
    for paradigm, endings in PARADIGMS.items():
        lines += [f"LEXICON {paradigm}", *(f"{tags}:{ending or 0} #;" for ending, tags in endings)]
    source = target.with_suffix(".lexc")
    source.write_text("\n".join(lines) + "\n")
    command = ["foma", "-e", f"read lexc {source.name}", "-e", f"save stack {target.name}", "-s"]
    subprocess.run(command, cwd=target.parent, capture_output=True, check=True)


def texts(lexicon: Lexicon, chance: random.Random) -> dict[str, list[str]]:
    forms = sorted({stem + ending for stem, paradigm in lexicon for ending, _ in PARADIGMS[paradigm]})
    forms += [form + "x" for form in forms[::50]]  # unknown words
    chance.shuffle(forms)
    zipf = [1 / rank for rank in range(1, len(forms) + 1)]
    return {"running text": chance.choices(forms, zipf, k=WORDS), "every word different": forms[:WORDS]}


def our_analyses(output: str) -> list[list[str]]:
    """Each word, then its analyses."""
    words = (found[1].split() for found in re.finditer(r" \(([^()]+)\)", output))
    return [[word, *sorted(analyses)] for word, *analyses in words]


def their_analyses(output: str) -> list[list[str]]:
    words = ([line.split("\t") for line in block.split("\n")] for block in output.strip().split("\n\n"))
    return [[pairs[0][0], *sorted(it for _, it in pairs)] for pairs in words]


def compare(folder: Path) -> None:
    chance = random.Random(0)
    lexicon = made_up_lexicon(chance)
    project, network = folder / "project", folder / "words.foma"
    write_project(project, lexicon)
    compile_with_foma(network, lexicon)
    text, column, output = folder / "text.txt", folder / "column.txt", folder / "output"
    ours = [*SYGIDE, "run", project, text, "--to", "bracket"]
    environment = {**os.environ, "XDG_CACHE_HOME": str(folder / "cache")}
    text.write_text(lexicon[0][0])
    measured(ours, environment=environment)  # fills the cache, as foma has saved its network
    start_up = measured(ours, environment=environment)
    tell(f"OPALE, {STEMS:,} entries: starting, warm", start_up.seconds, unit="s")
    for name, words in texts(lexicon, chance).items():
        lines = (" ".join(words[at : at + WORDS_A_LINE]) for at in range(0, WORDS, WORDS_A_LINE))
        text.write_text("\n".join(lines) + "\n")
        column.write_text("\n".join(words) + "\n")
        theirs = measured(["flookup", network], output, column, runs=3)
        expected = their_analyses(output.read_text())
        cost = measured(ours, output, environment=environment)
        agree(name, our_analyses(output.read_text()), expected)
        detail = (
            f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB against {theirs.seconds:.2f} s; "
            f"{len(set(words)):,} different words"
        )
        tell(f"OPALE against flookup, {name}", cost.seconds / theirs.seconds, TARGET, "times", detail)


if __name__ == "__main__":
    if shutil.which("foma") and shutil.which("flookup"):
        with tempfile.TemporaryDirectory() as temporary:
            compare(Path(temporary))
    else:
        skip("OPALE against flookup", "foma is not installed")
