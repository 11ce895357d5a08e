"""A small project for each reader, with accents wherever a name or a word may stand."""

from typing import NamedTuple

from tests.support import rules


class Example(NamedTuple):
    files: dict[str, str]
    command: str
    output: str


DEFINITION = """/* Un été */
DEFINIT d.
  DECLARE entrée.
    CHAINE: form; lemma.
    EXC: catégorie(nom, pluriel); état(début, achevé).
  FIN entrée.
FIN d.
"""

TRANSLATOR = {
    "étiquettes.var": DEFINITION,
    "modèles.fmt": "&REFER(d).\n&CONSTANTES.\n  régulier : catégorie = nom.\n",
    "français.dch": """&REFER(d, français).
&CLEX(état).
&VAL(état, début).
&MORPHE.
  'été' : catégorie = catégorie(régulier); lemma = 'été'.
  'élève' : catégorie = nom; lemma = 'élève'.
  'forêt' : catégorie = nom; lemma = 'forêt'.
&FIN.
""",
    "français.opale": """&REFER(d, français).
&INIT(départ).
&CLEX(catégorie).
  (nom) -> (dérivé).
&REGLES.
  départ : / état(EC) = début.
  dérivé : / lemma(EC) = lemma(ED); catégorie(EC) = catégorie(ED); état(EC) = achevé.
&FIN.
""",
    "règles.telesi": rules("  récolte : X / X : entrée -> lemma = 'forêt' => X / X : X(lemma = 'blé').", "I"),
    "anglais.dct": """&REFER(d, anglais).
&CLEX(lemma).
&VAL.
  'été' : catégorie = nom; form = 'summer'.
  'blé' : catégorie = nom; form = 'wheat'.
  'élève' : catégorie = nom; form = 'protégé'.
&FIN.
""",
    "anglais.agate": """&REFER(d, anglais).
&INIT(départ).
&CLEX(catégorie).
  (nom) -> (écrire).
&REGLES.
  départ : .
  écrire : // TCHAINE(CC, 0, *, form(ED)); HALT.
&FIN.
""",
    "un été.txt": "été forêt élève\n",
    "sygide.toml": """# Un été
version = 1
input = "un été.txt"

[[stage]]
kind = "opale"
grammar = "français"

[[stage]]
kind = "telesi"
entry = "main"

[[stage]]
kind = "agate"
""",
}

PARAMETERS = """/* Un été */
'OPALE' 'français' 'français' '' 'd' '0' '0' '0' '0'
'TELESI' 'g' '' 'd' 'main' 'entrée' 'lemma' 1
  '0' '' ''  '0' '' ''  '0' '0'  '' '' '' '0' '0'
'AGATE' 'anglais' 'anglais' 'd' 1 '0' '0' '0'
'NOM FICHIER RÉSULTAT' 'sortie'
"""

REWRITER = {
    "v.var": DEFINITION,
    "g.telesi": rules("r : X / X : form = 'été' => X / X : X(form = 'blé').", "I"),
}

SUITE = """sygide suite 1

# Un été
@ var = form
> (S été
>   forêt)
= (S blé forêt)
> (S à)
= (S à)
"""

SENTENCE = """# text = un été
1\tun\tun\t_\t_\t_\t2\t_\t_\t_
2\tété\tété\t_\t_\t_\t0\t_\t_\t_

"""

JSON = """{"format": "sygide", "version": 1,
  "definition": {"name": "d", "variables": [
    {"name": "form", "kind": "CHAINE", "block": "entrée"},
    {"name": "état", "kind": "EXC", "block": "entrée", "values": ["début", "achevé"]}]},
  "dimensions": [{"parents": [0, 1], "labels": [1, 2]}],
  "labels": [{"form": "à", "état": "achevé"}, {"form": "été"}]}
"""

STX = """ELEM(d, STR([1]( 1 ( 2 ))), VTQ(
  1 (FORM(à), ÉTAT(ACHEVÉ)),
  2 (FORM(été))))
"""

RATP = """% Un été
Énoncé -> Dét Nom , Dét.qualité = Nom.qualité ;
Dét -> cet , Dét.qualité = 'élidé' ;
Nom -> "été" , élidé(Nom) ;
élidé(X) : X.qualité = élidé ;
"""

FCFG = """# Un été
% start Énoncé
Énoncé -> Dét[qualité=?é] \\
  Nom[qualité=?é, +animé]
Dét[qualité=élidé] -> 'cet'
Dét[qualité=aspiré] -> 'ce'
Nom[qualité='élidé'] -> "été" | 'élève'
"""

CFG = "# Un été\nÉnoncé -> Dét Nom\nDét -> 'cet'\nNom -> \"été\" | 'élève'\n"

M2 = """/* Un été */
VARIABLE qualité = élidé, aspiré;
SENTENCE Énoncé;
dét - déterminant >-- D;
nom - nom >-- N;
règle - D | N - qualité
  >-- Énoncé : d spécifieur;
"cet" = déterminant // qualité(élidé);
"ce" = déterminant // qualité(aspiré);
"été", "élève" = nom // qualité(élidé);
"""

CETA = """/* Un été,
   un blé. */
PROPERTY présent = HAS (FILS été).
récolte : 'à' (FILS été)
  => 1 := blé.
"""

PALE = """/* Un été */
ENTRY départ (once)
  RULE récolte : père:'à'(aîné:été) == père(aîné:blé)
  --> %STOP
"""

_LINES, _COUNTS = {"un été.txt": "cet été\nce été\n"}, "1\n0\n"
_TREES = {"un été.ptb": "( (à\n    été forêt))\n(à été)\n"}
_REWRITTEN = "( (à blé forêt))\n(à blé)\n"
_COUNT, _RUN = "run . 'un été.txt' --to count", "run . 'un été.ptb'"

EXAMPLES = {
    "sygmart": Example(TRANSLATOR, "run .", "summer wheat protégé\n"),
    "parameters": Example(
        {**{k: v for k, v in TRANSLATOR.items() if k != "sygide.toml"}, "MODINT/PARAMSYGM": PARAMETERS},
        "run . 'un été.txt'",
        "summer wheat protégé\n",
    ),
    "bracket": Example({**REWRITER, **_TREES}, _RUN, _REWRITTEN),
    "conllu": Example(
        {**REWRITER, "a.conllu": SENTENCE * 2},
        "run . a.conllu --to bracket",
        "( (blé un))\n( (un) (blé))\n" * 2,
    ),
    "json": Example({**REWRITER, "a.json": JSON}, "run . a.json --to bracket --var état", "(achevé ())\n"),
    "stx": Example({**REWRITER, "a.stx": STX}, "run . a.stx --to bracket --var état", "(achevé ())\n"),
    "suite": Example(
        {**REWRITER, "un été.suite": SUITE}, "test .", "Coverage: 1 of 1 rule applied.\n2 cases: 2 passed\n"
    ),
    "ratp": Example({"é.ratp": RATP, "un été.txt": "cet été\n"}, _COUNT, "1\n"),
    "fcfg": Example({"é.fcfg": FCFG, **_LINES}, f"{_COUNT} --start Énoncé", _COUNTS),
    "cfg": Example({"é.cfg": CFG, "un été.txt": "cet été\n"}, f"{_COUNT} --start Énoncé", "1\n"),
    "m2": Example({"é.m2": M2, **_LINES}, _COUNT, _COUNTS),
    "ceta": Example({"é.ceta": CETA, **_TREES}, _RUN, _REWRITTEN),
    "pale": Example({"é.pale": PALE, **_TREES}, _RUN, _REWRITTEN),
}
