import json
from pathlib import Path

import pytest

from tests.support import write

GRAMMAR = """P -> GN GV, accord(GN,GV), P.sujet=GN, P.agent=GN, P.verbe=GV.verbe;
GN -> Dét N, GN.nombre=Dét.nombre, GN.nombre=N.nombre, GN.nom=N.nom;
GV -> V, GV=V;
GV -> V GN, GV=V, V.objet=GN, GN.nom#pluie;
Dét -> le, Dét.nombre=sg;
Dét -> "l'", Dét.nombre=sg;
Dét -> les, Dét.nombre=pl;
N -> hibou, N.nom=hibou, N.nombre=sg;
N -> orage, N.nom=orage, N.nombre=sg;
N -> pluies, N.nom=pluie, N.nombre=pl;
V -> voit, V.verbe=voir, V.nombre=sg;
V -> cessent, V.verbe=cesser, V.nombre=pl;
accord(X,Y): X.nombre=Y.nombre;
"""


@pytest.fixture
def ask(call):
    def ask(line, sentence="", grammar=GRAMMAR, status=0):
        write(".", {"g.ratp": grammar, "in.txt": sentence})
        found, out, err = call(line)
        assert found == status, err
        return out + err

    return ask


def test_a_clash_names_its_path_its_values_and_their_equations(ask):
    assert ask("why . in.txt", "le hibou cessent").splitlines()[1:] == [
        "  no reading: the largest pieces are GN “le hibou” and GV “cessent”",
        "  P -> GN GV fails on “le hibou” + “cessent”  (g.ratp:1:1)",
        "  GN.nombre is sg, but GV.nombre is pl",
        "  sg is set by Dét.nombre=sg, in Dét -> le  (g.ratp:5:12)",
        "  pl is set by V.nombre=pl, in V -> cessent  (g.ratp:12:31)",
        "  they meet in X.nombre=Y.nombre  (g.ratp:13:14)",
        "  which is reached from accord(GN,GV)  (g.ratp:1:13)",
    ]


@pytest.mark.parametrize(
    ("sentence", "grammar", "reason"),
    [
        ("le hibuo voit", GRAMMAR, "in.txt:1:4: warning: unknown word 'hibuo'; did you mean 'hibou'?"),
        ("le hibou voit les pluies", GRAMMAR, "GN.nom#pluie is false: GN.nom is pluie"),
        ("l'orgae voit", GRAMMAR, "unknown word 'orgae'; did you mean 'orage'?"),
        (
            "il voit",
            "S -> NP VP; VP -> V, V.comps=nil; NP -> il; V -> voit, V.comps=np;",
            "V.comps is np, but it must be nil",
        ),
        ("a", "S -> A, p(A.f); A -> a, A.f=z; p(x); p(y);", "in another clause, A.f is z, but it must be y"),
        ("a", "S -> A, p(A.f); A -> a, A.f=z; p(x); p(y);", "that is asked by p(x)"),
        ("voit le", GRAMMAR, "no rule makes P of them"),
        ("a", "S -> A, A.f=A; A -> a;", "A.f=A would put a structure inside itself"),
        ("a", "S -> A, not(A.f=x); A -> a, A.f=x;", "not(A.f=x) is false"),
        ("a", "S -> A, A.f.g=y; A -> a, A.f=x;", "A.f is x, but it must be a structure"),
        ("a", "S -> a, S.f=x, S.f=y;", "S.f is x, but it must be y"),
        ("a", "S -> A, A.f=z; A -> a, freeze(A.f, p(A.f)); p(x); p(y);", "A.f is z, but it must be x"),
        ("a b c", "S -> A B C, A.f=B.f; A -> a, A.f=x; B -> b, B.f=y; C -> c;", "A.f is x, but B.f is y"),
    ],
)
def test_a_rejected_sentence_is_explained(ask, sentence, grammar, reason):
    assert reason in ask("run . in.txt", sentence, grammar)


@pytest.mark.parametrize(
    ("sentence", "rule", "answer"),
    [
        ("le hibou voit", "GV->V", "it did apply: it makes GV “voit”"),
        ("le hibou voit", "GV", "it finds V “voit”, but GN does not come next"),
        ("le hibou voit", "N->orage", "it starts with the word “orage”, and the sentence has none"),
        ("les hibou voit", "GN", "it fails on “les” + “hibou”"),
        ("le hibou cessent", "GN", "it makes GN “le hibou”, but that is part of no reading"),
        ("le hibou cessent", "accord", "no reading calls 'accord'"),
    ],
)
def test_why_a_rule_did_not_apply(ask, sentence, rule, answer):
    assert answer in ask(f"why . in.txt --rule {rule}", sentence)


def test_the_formats(ask):
    sentence = "l’orage voit"
    assert ask("run . in.txt", sentence).split() == [
        "[l',orage,voit]",
        "agent:",
        "<1>",
        "nom:",
        "orage",
        "nombre:",
        "sg",
        "sujet:",
        "<1>",
        "verbe:",
        "voir",
    ]
    assert (
        ask("run . in.txt --to paths", sentence)
        == "agent.nom = orage\nagent.nombre = sg\nsujet.nom = orage\nsujet.nombre = sg\nverbe = voir\n\n"
    )
    assert ask("run . in.txt --to bracket", sentence) == "(P (GN (Dét l') (N orage)) (GV (V voit)))\n"
    assert ask("run . in.txt --to count", f"{sentence}\n\nvoit\n") == "1\n0\n"
    assert ask("run . in.txt --to count --start gn", "le hibou") == "1\n"
    fixture = Path(__file__).with_name("fixtures") / "reading-1.json"
    assert json.loads(ask("run . in.txt --to json", sentence)) == json.loads(fixture.read_text())


def test_only_so_many_readings_are_listed(ask):
    printed = ask("run . in.txt --to bracket --limit readings=3", "a " * 40, "S -> S S; S -> a;")
    assert len(set(printed.splitlines()[:3])) == 3
    assert "the list stops after 3 readings" in printed.splitlines()[3]


def test_each_reading_goes_through_the_later_stages(ask):
    rules = (
        "&REFER(d,g). &GRAMMAIRE. &ENTREE: main(I). r: X / X: name='S' => X / X:X(name='T'). --> %STOP. &FIN."
    )
    write(".", {"d.var": "DEFINIT d. DECLARE b. CHAINE: name. FIN b. FIN d.", "g.telesi": rules})
    printed = ask("run . in.txt --to bracket", "a a a", "S -> S S; S -> a;")
    assert sorted(printed.splitlines()) == ["(T (T (T a) (T a)) (T a))", "(T (T a) (T (T a) (T a)))"]


@pytest.mark.parametrize(
    ("grammar", "message"),
    [
        ("S -> a, p(S);", "1:9: error: undefined predicate 'p'"),
        ("S -> a, p(S,S); p(X);", "1:9: error: 'p' takes 1 argument, not 2"),
        ("p(X);\np(X,Y);", "2:1: error: 'p' has 1 argument at line 1, and 2 here"),
        (
            "S -> Nom; Noun -> a;",
            "1:6: error: undefined symbol 'Nom': no rule makes it; did you mean 'Noun'?",
        ),
        ("S -> S1 a; S -> a;", "to tell one S from another, write S:S1"),
        ("S -> S a, S.f=x;", "1:11: error: this rule has several 'S'"),
        ("S -> A\nA -> a;", "1:7: error: a semicolon is missing here"),
        ("S -> a, S.f=x.\n", "1:14: error: a statement ends with ';'"),
        ("S --> a;", "1:3: error: write '->' instead of '-->'"),
        ("p(X) :- q(X);", "1:6: error: write ':' instead of ':-'"),
        ("S -> ‘a’;", "1:6: error: ‘ is a typographic quote"),
        ("S -> a, s.f=x;", "1:9: error: a path starts from a variable"),
        ("s -> a;", "1:1: error: the left side of a rule is a symbol"),
        ("S -> 'a b';", "1:6: error: a word is not empty and holds no space"),
        ("S -> a, freeze(S);", "1:9: error: write not(goal), or freeze(Variable, goal)"),
        ("S -> a, p(q(S)); p(X);", "1:11: error: an argument is a variable, a path or a constant"),
        (f"S -> a, {'not(' * 3000}S=a{')' * 3000};", "too deeply nested"),
        ("% nothing", "1:1: error: expected a rule"),
    ],
)
def test_mistakes_have_a_place(ask, grammar, message):
    printed = ask("check .", "", grammar, 1)
    assert message in printed
    assert "Found 1 problem." in printed
