"""A definition with vectors, some matrices, and short ways to try them."""

from tests.support import build, read, rules
from tests.sygmart.expressions.bench import marked

VARIABLES = """
DEFINIT d. DECLARE b.
  CHAINE: w. VARIABLE: v; u; i. REF: link. ARITH: n. ARITHL: big. FLOTTANT: f. DOUBLE: x.
  EXC: cat(det, noun, verb); kind(open(full, light), closed(art, prep)); Lin(thin, thick). NEX: s(p, q, r).
  POT: topic('sea', 'sky'); theme(%d->b->topic); other.
FIN b. FIN d.
"""
FORMATS = """&REFER(d).
&MATRICE: m(ARITH,3)->(ARITH). 0: 1,2,3. 1:-1,5. &FINMAT.
&MATRICE: unit(ARITH,3)->(FLOTTANT,NORM). : 3,4. nothing here: . /* x: */ : 0,0,-2. &FINMAT.
&MATRICE: minus(ARITH,3)->(ARITH). 0: 0,2,1. 1: 1,0,2. 2: 2,1,0. &FINMAT.
&MATRICE: lines(DOUBLE,2)->(ARITHL). 0: '1.5',2. 1: 2,2. 2: 1,0. &FINMAT.
reg: v = %VECTEUR(ARITH: 10,20,30); n = 2; topic = 'land'.
&CONSTANTES.
fixed: v = %VECTEUR(MAT: m, v(reg), ARITH); u = %NUL(6); u(1,ARITH) = 4; %OPERATIONV(+, i, u, 1, ARITH).
"""
LABELS = """&REFER(d,g). &CLEX(w). &VAL.
'a': v = %VECTEUR(ARITH:1,2,3); i = %VECTEUR(INDICES:2,0).
'b': v = %VECTEUR(3,'0.5',FLOTTANT); v(2,FLOTTANT) = 2.
": u = %VECTEUR(ARITH:-10,30).
&FIN.
"""
PREAMBLE = "&PROC: AFCT. twice(P): %OPERATIONV(*, v, v(P), 2, ARITH). key: w = 'a'."
FILES = {"f.fmt": FORMATS, "l.dct": LABELS}


def rule(assignments, between=""):
    return rules(f'r: *(X(A,B)) => " / X:X({assignments}) / {between}.', preamble=PREAMBLE)


def structure(assignments, between=""):
    pipeline = build(rule(assignments, between), VARIABLES, FILES).pipeline()
    return pipeline.run(read(pipeline, "(r a b)")).structure


def shown(name, assignments, between=""):
    """What the root's variable holds after the assignments. Its children A and B are named a and b."""
    result = structure(assignments, between)
    variable = result.definition.names.get(name)
    return variable.show(next(iter(result.points())).label.values[variable.slot])


def vector(assignments, type_="ARITH"):
    return shown("w", f"{assignments}; w = %CHAINE(v,{type_})")


def faults(assignments):
    return marked(rule(assignments), VARIABLES, FILES)
