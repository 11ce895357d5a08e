"""A generated translator of any size: a stem for each word, its translation, and lexicalised rules."""

from pathlib import Path

_VARIABLES = """DEFINIT big. DECLARE word.
  CHAINE: form; lemma; gloss; note.
  ARITH: sense.
  EXC: cat(noun, verb, adjective, phrase); gender(masculine, feminine); model(stem).
  NEX: traits(human, place, time, mass).
FIN word. FIN big.
"""
_ANALYSIS = """&REFER(big,source).
&INIT(start).
&CLEX(model).
  (stem) -> (take).
&REGLES.
start: / form(EOM)=CHAINE(CA) /.
take: / lemma(EOM)=lemma(ED); cat(EOM)=cat(ED); traits(EOM)=traits(ED) /.
&FIN.
"""
_SHAPES = (
    "{name}: X / X: (lemma='{word}') & (sense=0) => X / X:X(sense=1; gloss=gloss(DICT(X)); note='{name}').",
    "{name}: P(X,Y) / X: lemma='{word}'; Y: (cat=noun) & (traits@>=place)\n"
    "    => P(G(X,Y)) / G:(cat=phrase; note='{name}').",
    "{name}: X(Y) / X: (lemma='{word}') & (cat=verb); Y: traits@>=human / gender(X)!=gender(Y)\n"
    "    => X(Y) / X:X(gender=gender(Y); note='{name}').",
    "{name}: P(X,*,Y) / P: lemma='{word}'; X: cat=adjective; Y: cat=noun => P(Y,X) / P:P(note='{name}').",
)
_SYLLABLES = [consonant + vowel for consonant in "bdfgklmnpr" for vowel in "aeiou"]


def word(rank: int) -> str:
    return "".join(_SYLLABLES[rank // 50**place % 50] for place in (2, 1, 0))


def grammar(name: str, ranks: range) -> str:
    """A hundred rules to a grammar, each about a word of its own."""
    lines = [f"&REFER(big,{name}).", "&GRAMMAIRE."]
    for start in ranks[::100]:
        lines.append(f"&{'ENTREE' if start == ranks.start else 'GRAM'}: g{start}(U).")
        for rank in range(start, min(start + 100, ranks.stop)):
            lines.append("  " + _SHAPES[rank % len(_SHAPES)].format(name=f"r{rank}", word=word(rank)))
        lines.append(f"--> g{start + 100}." if start + 100 in ranks else "--> %STOP.")
    return "\n".join([*lines, "&FIN.\n"])


def write(root: Path, rules: int, entries: int, files: int) -> None:
    """Half the entries are stems, and half are translations."""
    words = [word(rank) for rank in range(entries // 2)]
    kinds = ("cat=noun; traits=human", "cat=verb", "cat=adjective", "cat=noun; traits=place|time")
    stems = "".join(f"  '{it}': model=stem; lemma='{it}'; {kinds[n % 4]}.\n" for n, it in enumerate(words))
    glosses = "".join(f"  '{it}': gloss='{it.upper()}'.\n" for it in words)
    share = rules // files
    texts = {
        "big.var": _VARIABLES,
        "source.opale": _ANALYSIS,
        "source.dch": f"&REFER(big,source).\n&MORPHE.\n{stems}&FIN.\n",
        "step1.dct": f"&REFER(big,step1).\n&CLEX(lemma).\n&VAL.\n{glosses}&FIN.\n",
        "examples.txt": " ".join(words[:12]) + "\n",
        "sygide.toml": 'version = 1\ninput = "examples.txt"\nvar = "gloss"\nunit = "line"\n',
    }
    for rank in range(files):
        text = grammar(f"step{rank + 1}", range(rank * share, (rank + 1) * share))
        texts[f"step{rank + 1}.telesi"] = text.replace("gloss(DICT(X))", "lemma(X)") if rank else text
    root.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        (root / name).write_text(text, encoding="utf-8")
