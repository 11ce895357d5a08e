import json
import subprocess
import sys

import pytest

from sygide.core.diagnostics import SygideError
from sygide.formats import FORMATS
from sygide.workspace.build import Builder
from tests.support import build, read, rules, write
from tests.sygmart.expressions.bench import assert_one, marked
from tests.sygmart.expressions.vector_bench import FILES, VARIABLES, faults, rule, shown, structure, vector

pytestmark = pytest.mark.filterwarnings("error")

U = "u = %VECTEUR(ARITH: 4,-7,9,4); i = %VECTEUR(INDICES: 2,0,2)"


@pytest.mark.parametrize(("text", "expected"), [
    ("v = u", "4,-7,9,4"),
    ("v = u; v = 0", ""),
    ("v = %NUL(4)", "0,0"),
    ("v = u; v(1,ARITH) = 5", "4,5,9,4"),
    ("n = 2; v(*,n + 1,arith) = u(n,ARITH)", "0,0,0,9"),
    ("v = %VECTEUR(ARITH:-1,2)", "-1,2"),
    ("v = %VECTEUR(ARITH:-6:-2+1)", "-2"),
    ("v = %vecteur( indices : 4096, n(reg) )", "4096,2"),
    ("v = %VECTEUR(n: 3, u(2,ARITH))", "3,9"),
    ("cat = noun; v = %VECTEUR(cat: verb, det, 0, cat)", "3,1,0,2"),
    ("v = %VECTEUR(kind->closed: prep, art)", "2,1"),
    ("v = %VECTEUR(Lin: thick)", "2"),
    ("v = %VECTEUR(TOPIC: 'moon', 'sky', 'land', 'sun', 'moon', 0, topic(reg))", "4,2,3,5,4,0,3"),
    ("u = %VECTEUR(topic: 'moon'); v = %VECTEUR(theme: 'sun', 'land', 'moon')", "5,3,4"),
    ("/* %VECTEUR(other: 'c') */ v = %VECTEUR(other: 'e\u0301', 'b', '\xe9')", "1,2,1"),
    ("v = %VECTEUR(3,4,ARITH)", "4,4,4"),
    ("n = 4; v = %VECTEUR(n:-2,n(reg),ARITH)", "2,2"),
    ("v = %VECTEUR(4,%P(i,5),ARITH)", "5,0,10,0"),
    ("v = %VECTEUR(3,%P(i,%V(u,2)),ARITH)", "-14,0,26"),
    ("v = %VECTEUR(3,%P(i,%V(%VECTEUR(ARITH:3),2)),ARITH)", "0,0,6"),
    ("v = %VECTEUR(2,%P(v,1),ARITH)", "0,0"),
    ("n = 2; v = %VECTEUR(SUP[n]:u,ARITH)", "4,0,9,0"),
    ("v = %VECTEUR(SUP[300]:u,ARITH)", "4,-7,9,4"),
    ("v = %VECTEUR(INF[n(reg)]:u,ARITH)", "4,-7,0,0"),
    ("v = %VECTEUR(INF[0]:u,ARITH)", "0,0,0,0"),
    ("n = 4; v = %VECTEUR(SEUIL[n]:u,ARITH)", "0,0,9,0"),
    ("v = %VECTEUR(SEUIL[3.5]:u,ARITH)", "4,0,9,4"),
    ("v = %VECTEUR(MAT:m,u,ARITH)", "17,-39"),
    ("v = %VECTEUR(MAT:m,%VECTEUR(ARITH:2),ARITH)", "2,-2"),
    ("v = %VECTEUR(MAT:m,v,ARITH)", "0,0"),
    ("v = %VECTEUR(LIN:m,u,ARITH)", "11,-27,12"),
    ("v = %VECTEUR(LIN:m,%VECTEUR(ARITH:2),ARITH)", "2,4,6"),
    ("%OPERATIONV(+,v,u,i,ARITH)", "6,-7,11"),
    ("%OPERATIONV(-,v,i,u,ARITH)", "-2,7,-7"),
    ("%OPERATIONV(*,v,u,n(reg),ARITH)", "8,-14,18,8"),
    ("%OPERATIONV(*,v,u,u(0,ARITH),ARITH)", "16,-28,36,16"),
    ("%OPERATIONV(/,v,u,-2,ARITH)", "-2,3,-4,-2"),
    ("%OPERATIONV(-,v,%N(3),u,ARITH)", "-4,7,-9"),
    ("%OPERATIONV(+,v,u,%P(i,1),ARITH)", "5,-7,11,4"),
    ("%OPERATIONV(+,v,v(A),%P(i,1),ARITH)", ""),
    ("%OPERATIONV(%,v,ARITH,%VECTEUR(DOUBLE:'-2.9',7.5),DOUBLE)", "-2,7"),
    ("%OPERATIONV(~,v,i,u,ARITH)", "9,4,9"),
    ("%OPERATIONV(~,v,%VECTEUR(ARITH:3,4,-1),u,ARITH)", "4,0,0"),
    ("%OPERATIONV(m,v,%VECTEUR(ARITH:0,1,2,0,-1,1),%VECTEUR(ARITH:2,1,0,3,0),ARITH)", "3,5,0,0,0"),
    ("%OPERATIONV(minus,v,lines,%VECTEUR(INDICES:0,1,2),ARITH)", "1,0"),
    ("%OPERATIONV(minus,v,lines,%VECTEUR(INDICES:0),ARITH)", "1,2"),
    ("%OPERATIONV(minus,v,lines,v,ARITH)", ""),
    ("v = v(fixed)", "140,90"),
    ("v = i(fixed)", "1,5,1"),
    ("twice(reg)", "20,40,60"),
    ("%OPERATIONV(+,v(reg),u,v(reg),ARITH); v(reg,0,ARITH) = 1; v = v(reg)", "1,13,39"),
    ("%OPERATIONV(+,v,v(DICT(A)),%P(i(DICT(A)),%V(u(DICT(B,2)),2)),ARITH)", "61,2,-17"),
])  # fmt: skip
def test_whole_numbers(text, expected):
    assert vector(f"{U}; {text}") == expected


@pytest.mark.parametrize(("text", "type_", "expected"), [
    ("v = %VECTEUR(ARITHL: 70000, -2147483648)", "ARITHL", "70000,-2147483648"),
    ("v = %VECTEUR(FLOTTANT: '0.1', 2, -1.5)", "FLOTTANT", "0.1,2,-1.5"),
    ("v = %VECTEUR(x: '1e300')", "DOUBLE", "1e+300"),
    ("v(1,DOUBLE) = 0.25", "DOUBLE", "0,0.25"),
    ("v = %VECTEUR(ARITH: 1, 1, 9)", "ARITHL", "65537"),
    ("%OPERATIONV(%,v,FLOTTANT,v(reg),ARITH); %OPERATIONV(/,v,v,8,FLOTTANT)", "FLOTTANT", "1.25,2.5,3.75"),
    ("v = %VECTEUR(FLOTTANT: 0.1, 0.2); v = %VECTEUR(SEUIL['0.1']:v,FLOTTANT)", "FLOTTANT", "0,0.2"),
    ("v = %VECTEUR(LIN:unit,%VECTEUR(3,1,FLOTTANT),FLOTTANT)", "FLOTTANT", "0.6,0.8,-1"),
    ("%OPERATIONV(+,v,v(DICT(B)),%P(i(DICT(A)),'.25'),FLOTTANT)", "FLOTTANT", "0.75,0.5,2.25"),
])  # fmt: skip
def test_other_types(text, type_, expected):
    assert vector(text, type_) == expected


@pytest.mark.parametrize(("text", "expected"), [
    ("n = %LGVECT(u,ARITH)", "4"),
    ("n = %LGVECT(u,DOUBLE)", "1"),
    ("n = %LGCH(%IMGB(i),L)", "6"),
    ("x = %NORMVECT(%VECTEUR(ARITH:3,-4,12),ARITH)", "13"),
    ("x = %NORMVECT(%VECTEUR(DOUBLE:0,'4e200'),DOUBLE)", "4e+200"),
    ("n = %NORMVECT[ENT](u,ARITH)", "12"),
    ("f = %NORMVECT[FL](i,ARITH)", "2.828427"),
    ("x = %SOMMEVECT(u,ARITH)", "10"),
    ("big = %SOMMEVECT[ENT](%VECTEUR(3,30000,ARITH),ARITH)", "90000"),
    ("x = %MAXVECT(u,ARITH)", "9"),
    ("n = %MINVECT[ENT](u,ARITH)", "-7"),
    ("x = %MAXVECT(v,ARITH) + %MINVECT(v,ARITH) + %NORMVECT(v,ARITH)", "0"),
    ("x = %FVECTEUR(SCAL,u,i,ARITH)", "26"),
    ("n = %FVECT[ENT](SCAL,u,%P(i,1),ARITH)", "22"),
    ("x = %FVECTEUR(DIST,%N(4),3,ARITH)", "6"),
    ("f = %FVECTEUR[FL](DIST,u,%VECTEUR(ARITH:1,-3),ARITH)", "5"),
    ("n = v(reg,n(reg),ARITH)", "30"),
    ("link = reg; n = v(link(*),1,ARITH)", "20"),
    ("n = v(twice(reg),0,ARITH)", "20"),
    ("n = v(DICT(A),2,ARITH)", "3"),
    ("link = A; n = v(DICT(link(*)),1,ARITH)", "2"),
    ("n = v(DICT(key),1,ARITH)", "2"),
    ("n = v(DICT(X),99,ARITH)", "0"),
    ("n = v(%ETIQUETTE('k'),3,ARITH)", "0"),
    ("cat = %(cat)<-topic(reg)", "verb"),
    ("s = %(s)<-topic(reg)", "r"),
    ("s = %(s)<-topic", ""),
    ("topic = %(topic)<-cat", ""),
])  # fmt: skip
def test_values(text, expected):
    assert shown(text.split("; ")[-1].split()[0], f"{U}; {text}") == expected


def test_shifts_onto_potentials_and_parts():
    assert shown("theme", "cat = verb; theme = %(theme)<-cat") == "land"
    assert shown("topic", "s = q; topic = %(topic)<-s") == "sky"
    assert shown("kind", "topic = 'sky'; closed = %(closed)<-topic") == "prep"


@pytest.mark.parametrize(("condition", "expected"), [
    ("u = %VECTEUR(ARITH:4,-7,9,4)", True),
    ("u = i", False),
    ("(v = 0) & (u != 0)", True),
    ("u(1,ARITH) < u(0,ARITH)", True),
    ("9 = u(2,ARITH)", True),
    ("%SOMMEVECT(u,ARITH) = %SOMMEVECT(%VECTEUR(4,2.5,FLOTTANT),FLOTTANT)", True),
    ("%VECTEUR(DOUBLE:-0.0) = %VECTEUR(1,-0.0,DOUBLE)", True),
    ("%VECTEUR(INF[0]:%VECTEUR(DOUBLE:1),DOUBLE) = %NUL(8)", True),
])  # fmt: skip
def test_conditions(condition, expected):
    assert shown("n", f"{U}; <{condition}: n = 1>") == str(int(expected))


def test_between_labels_and_in_a_schema():
    between = "v(link(X),1,ARITH) = 6; %OPERATIONV(+,u(link(X)),v(A),1,ARITH); w(X) = %CHAINE(u(A),ARITH)"
    assert shown("w", "link = A", between) == "1,7"
    text = "&ENTREE: one(U). a: X / X: w = 'b' => X / X:X(v = v(reg)). --> two. &GRAM: two(U)."
    text += " b: X / X: v = %VECTEUR(ARITH:10,20,30) => X / X:X(w = %ENTCH(v(1,ARITH))). --> %STOP."
    pipeline = build(f"&REFER(d,g). &GRAMMAIRE. {text} &FIN.", VARIABLES, FILES).pipeline()
    result = pipeline.run(read(pipeline, "(r a b)")).structure
    assert FORMATS["bracket"].write(result, pipeline.variable).strip() == "(r a 20)"


@pytest.mark.parametrize(("text", "words"), [
    ("n = u(4,ARITH)", "no index 4 in a vector of 4 elements"),
    ("n = v(-1,ARITH)", "no index -1"),
    ("u(-1,ARITH) = 0", "no index -1"),
    ("u(2000000000,ARITH) = 0", "1,000,000 elements"),
    ("u(0,ARITH) = 32766", "32766 is outside the range of a vector of ARITH"),
    ("u(0,FLOTTANT) = %EXP(99)", "outside the range of a vector of FLOTTANT"),
    ("x = '1e308'; u(0,DOUBLE) = x * x", "outside the range of a vector of DOUBLE"),
    ("n = 4097; v = %VECTEUR(INDICES: n)", "INDICES go from 0 to 4096"),
    ("v = %VECTEUR(-1,0,ARITH)", "not -1"),
    ("v = %VECTEUR(2000000000,0,DOUBLE)", "1,000,000 elements"),
    ("v = %NUL(2000000000)", "1,000,000 elements"),
    ("x = %FVECT(DIST,%N(2000000000),0,DOUBLE)", "1,000,000 elements"),
    ("v = %VECTEUR(2,%P(i,1),ARITH)", "no index 2"),
    ("v = %VECTEUR(SUP[-1]:u,ARITH)", "negative"),
    ("%OPERATIONV(/,v,u,i,ARITH)", "division by zero, at index 1"),
    ("%OPERATIONV(*,v,u,4000,ARITH)", "36000 is outside"),
    ("%OPERATIONV(*,v,%VECTEUR(DOUBLE:'1e200'),'1e200',DOUBLE)", "outside the range"),
    ("%OPERATIONV(%,v,FLOTTANT,%VECTEUR(DOUBLE:'1e200'),DOUBLE)", "outside the range"),
    ("%OPERATIONV(minus,v,lines,u,ARITH)", "has no row 4"),
    ("%OPERATIONV(minus,v,lines,%NUL(1000000),ARITH)", "too many"),
    ("x = %SOMMEVECT(%VECTEUR(2,'1e308',DOUBLE),DOUBLE)", "outside the range"),
    ("x = %MAXVECT(%VECTEUR(ARITH:1,32640),FLOTTANT)", "does not hold numbers of type FLOTTANT"),
    ("v = %VECTEUR(ARITH:-1,-1); f = v(0,FLOTTANT)", "does not hold numbers"),
    ("topic = 'void'; v = %VECTEUR(topic: topic)", "'void' has no rank in topic"),
    ("Lin = %(Lin)<-topic(reg)", "no counterpart in Lin"),
    ("s = p | q; topic = %(topic)<-s", "no counterpart in topic"),
])  # fmt: skip
def test_run_time_errors_name_the_rule(text, words):
    with pytest.raises(SygideError, match=f"in .*r.*{words}"):
        structure(f"{U}; {text}")


@pytest.mark.parametrize(("text", "place", "words"), [
    ("n = v(A,1,2)", "2", "type of the vector's elements"),
    ("n = v(A,ARITH)", "v(A,ARITH)", "(point, index, type)"),
    ("v(A,1,ARITH) = 1", "v(A,1,ARITH)", "only the label being made"),
    ("n = v(1,DOUBLE)", "v(1,DOUBLE)", "%DBLENT"),
    ("n = v", "v", "v(point, index, type)"),
    ("v = 3", "3", "%VECTEUR(ARITH: 3)"),
    ("v = u + i", "u + i", "does not apply to a vector"),
    ("<v < u: n = 1>", "v < u", "not a vector"),
    ("w = %CHAINE(v)", "%CHAINE(v)", "give the type"),
    ("n = %LGVECT(w,ARITH)", "w", "a vector is expected"),
    ("n = %LGCH(a: w)", "a: w", "%VECTEUR"),
    ("v = %VECTEUR", "%VECTEUR", "write %VECTEUR("),
    ("v = %VECTEUR(ARITH: 1, 40000)", "ARITH: 1, 40000", "outside the range"),
    ("v = %VECTEUR(s: p)", "s", "this is a set"),
    ("v = %VECTEUR(ARIT: 1)", "ARIT", "expected ARITH"),
    ("v = %VECTEUR(SUP: u, ARITH)", "SUP: u", "SUP[number]"),
    ("v = %VECTEUR(TOP[2]: u, ARITH)", "TOP", "SUP, INF or SEUIL"),
    ("v = %VECTEUR(MAT: unti, u, ARITH)", "unti", "did you mean 'unit'"),
    ("v = %VECTEUR(MAT: m)", "%VECTEUR(MAT: m)", "matrix, vector, type"),
    ("v = %P(i,1)", "%P(i,1)", "second operand"),
    ("x = %FVECT(COS,u,i,ARITH)", "COS", "DIST"),
    ("x = %FVECT(DIST,u,%P(i),ARITH)", "%P(i)", "2 arguments"),
    ("v = %OPERATIONV(+,v,u,i,ARITH)", "%OPERATIONV(+,v,u,i,ARITH)", "no value"),
    ("%OPERATIONV(+,v,u,ARITH)", "%OPERATIONV(+,v,u,ARITH)", "write %OPERATIONV("),
    ("%OPERATIONV(+,n,u,i,ARITH)", "n", "takes the result"),
    ("%OPERATIONV(+,v(fixed),u,i,ARITH)", "v(fixed)", "is a constant"),
    ("%OPERATIONV(#,v,u,i,ARITH)", "#", "expected an operation"),
    ("%OPERATIONV(unit,v,u,i,ARITH)", "unit", "whole numbers"),
    ("%OPERATIONV(m,v,u,i,DOUBLE)", "DOUBLE", "whole numbers"),
])  # fmt: skip
def test_mistakes(text, place, words):
    assert_one(faults(text), place, words)


def test_an_aggregate_holds_no_vector():
    assert_one(marked(rules("", preamble="all = b(n, v)."), VARIABLES), "v", "cannot hold the vector")


def test_the_complement_of_an_aggregate_ignores_a_potentials_list():
    grammar = rules("r: X(*) => X / X:X(all = p; all = ^all; w = %CHAINE(s)).", preamble="all = b(s, topic).")
    pipeline = build(grammar, VARIABLES).pipeline()
    assert list(pipeline.run(read(pipeline, "(r a)")).structure.points())[1].label.values[0] == "q|r"


def test_listings_show_the_size_and_json_keeps_the_bytes():
    result = structure("v = %VECTEUR(ARITH:1,-2,258)")
    assert "1: w='r', v=<6 bytes>" in FORMATS["linear"].write(result, None)
    text = FORMATS["json"].write(result, None)
    assert json.loads(text)["labels"][0]["v"] == "0100feff0201"
    pipeline = build(rules(""), VARIABLES).pipeline()
    assert next(iter(read(pipeline, text, "json").points())).label.values[1] == b"\1\0\xfe\xff\2\1"
    with pytest.raises(SygideError, match="hexadecimal"):
        read(pipeline, text.replace("feff", "f"), "json")
    with pytest.raises(SygideError, match="VARIABLE in the file, and declared CHAINE"):
        read(build(rules(""), "DEFINIT d. DCL b. CHAINE: w; v. FIN b. FIN d.").pipeline(), text, "json")
    with pytest.raises(ValueError, match="v is a vector"):
        result.definition.names.get("v").parse("1,2")


def test_ranks_after_an_edit_are_those_of_a_fresh_build(tmp_path):
    grammar = rule("v = %VECTEUR(other: 'z'); w = %CHAINE(v,ARITH)")
    write(tmp_path, {"v.var": VARIABLES, "g.telesi": grammar, **FILES})
    builder, ranks = Builder(tmp_path), []
    for entry in ("", "&REFER(d,a). &MORPHE. 'k': v = %VECTEUR(other: 'x', 'y').", ""):
        write(tmp_path, {"a.dch": entry or "&REFER(d,a)."})
        pipeline = builder.build().pipeline()
        ranks.append(next(iter(pipeline.run(read(pipeline, "(r a b)")).structure.points())).label.values[0])
    assert ranks == ["1", "3", "1"]


@pytest.mark.parametrize(("text", "imported"), [("n = 1", False), ("x = %NORMVECT(v,ARITH)", True)])
def test_numpy_is_imported_only_when_used(tmp_path, text, imported):
    write(tmp_path, {"v.var": VARIABLES, "g.telesi": rules(f"r: X(*) => X / X:X({text})."), "t.ptb": "(r a)"})
    script = "import sys; from sygide.cli.main import main; main(sys.argv[1:]); print('numpy' in sys.modules)"
    command = [sys.executable, "-c", script, "run", tmp_path, tmp_path / "t.ptb"]
    assert subprocess.check_output(command, text=True).split() == ["(r", "a)", str(imported)]


def test_opale_agate_and_a_vector_key():
    files = {
        **FILES,
        "g.dch": "&REFER(d,g). &MORPHE. 'a': v = %VECTEUR(ARITH:1,0). 'b': v = %NUL(2); v(1,ARITH) = 3. &FIN.",
        "g.opale": """&REFER(d,g). &INIT(start). &CLEX(n). (0) -> (add). &REGLES.
            start: / v = %NUL(4).
            add: %SOMMEVECT(v(ED),ARITH) > 0 / %OPERATIONV(+,v,v,v(ED),ARITH); u(ec,0,ARITH) = v(0,ARITH). &FIN.""",
        "l.dct": "&REFER(d,g). &CLEX(v: ARITH). &VAL. 2,3: i = %VECTEUR(INDICES:1,0,1). &FIN.",
        "g.agate": """&REFER(d,g). &INIT(say). &REGLES.
            say: u(EI,0,ARITH) = 2 / %OPERATIONV(~,v,i(DICT(EC)),v,ARITH) / TCHAINE(CC,0,*,%CHAINE(v,ARITH)); HALT.
            &FIN.""",
    }
    pipeline = build(None, VARIABLES, files).pipeline()
    assert pipeline.run(read(pipeline, "aba", "text")).text.strip() == "3,2,3"
