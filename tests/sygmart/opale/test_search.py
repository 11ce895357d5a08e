import pytest

from tests.sygmart.opale.bench import FROM_RIGHT, NOTE, analysed, outcome, shown, sources


def test_segmentations_come_longest_first_and_a_word_with_none_keeps_its_point():
    assert analysed("abc x ab", "", "a bc ab c abc") == "abc+ ab+c+ a+bc+ / ? / ab+"


def test_equal_segments_come_in_the_order_of_the_dictionary_and_rules_in_that_of_their_list():
    assert analysed("a", "x: / w = 'x'. y: / w = 'y'. z: / w = 'z'.", "a:z,x,z a:y") == "z x y"


def test_from_the_right():
    assert analysed("abc ca", "", "a bc ab c", files=FROM_RIGHT) == "bc+a+ c+ab+ / a+c+"
    rules = "take: / w = w || CHAINE(CC) || '|'."
    assert analysed("abc", rules, "a b c", files=FROM_RIGHT) == "ab|a||"


@pytest.mark.parametrize("text", ["", " \n\t"])
def test_no_words(text):
    assert analysed(text + "\n", "") == ""


def test_each_initial_rule_starts_from_an_empty_label():
    rules = "x: / w = w || 'x'. y: / w = w || 'y'. z: / w = w || 'z'."
    assert analysed("a a", rules, init="x,y") == "xa+ ya+ / xa+ ya+"
    assert analysed("a a a", rules, init="x / y,z") == "xa+ / ya+ za+ / ya+ za+"


def test_each_final_rule_that_applies_is_an_alternative():
    rules = "x: / w = w || 'x' || CHAINE(CD) || %ENTCH(m(ED)). y: CHAINE(CA) = 'a' / w = w || 'y'."
    assert analysed("a aa", rules, final="(x,y)") == "a+x0 a+y / a+a+x0"
    assert analysed("a aa", rules, final="(y)") == "a+y / ?"


def test_a_final_rule_may_give_more_to_read():
    rules = "more: n = 0 / n = 1 / TCHAINE(0,*,'b'). end: n = 1."
    assert analysed("a", rules, "a b", final="(more,end)") == "a+b+"


def test_ec_addresses_the_dictionary():
    strings = """&REFER(d,g). &CLEX(n). &VAL(n,0). &MORPHE. 'a': m = 1. &VAL(n,1). &MORPHE. 'b': m = 1. '': m = 1. &FIN."""
    assert analysed("ab ba a", f"take: / {NOTE}; n = n + 1.", files={"g.dch": strings}) == "a+b+ / ? / a+"


NAMED = " ".join(f"{name}: / w = '{name}'." for name in "xyz")


@pytest.mark.parametrize(
    ("addressing", "entries", "expected"),
    [
        ("&CLEX(n). (3,-5) -> (x). (0) -> (y).", ["n = 3", "n = -5", "", "n = 4"], "x / x / y / ?"),
        ("&CLEX(kind). (one,two) -> (x). (two) -> (y,x).", ["kind = one", "kind = two", ""], "x / x y / ?"),
        ("&CLEX(lemma). ('é') -> (x). (0) -> (y).", ["lemma = 'e\u0301'", "", "lemma = 'e'"], "x / y / ?"),
        ("&CLEX(w). ('k') -> (x).", ["w = 'k'", "w = 'K'"], "x / ?"),
        ("&CLEX(tags). (p) -> (x). (p|q) -> (y).", ["tags = p", "tags = p|q", "tags = q"], "x / y / ?"),
        ("&CLNEX(tags). (p) -> (x). (q,r) -> (y). (p|r) -> (z).", ["tags = p|q", "tags = p|q|r", ""], "x y / x y z / ?"),
        ("&CLEX(both). (one|big) -> (x). (one) -> (y).", ["kind = one; size = big", "kind = one", "size = big"], "x / y / ?"),
        (
            """&CLEX(n). &VAL(n,1). &CLNEX(tags). &VAL(tags,p). &CLEX(kind). (one) -> (x).
                                                 &VAL(tags,q). &CLEX(size). (big) -> (y).
                         &VAL(n,2). &CLEX(kind). (one) -> (y).
                         &SINON(n). &CLEX(kind). (one) -> (z).""",
            ["n = 1; tags = p|q; kind = one; size = big", "n = 1; tags = q; kind = one", "n = 2; kind = one", "kind = one"],
            "x y / ? / y / z",
        ),
    ],
)  # fmt: skip
def test_ed_addresses_the_rules(addressing, entries, expected):
    strings = "".join(f"'{rank}': {entry}. " for rank, entry in enumerate(entries))
    head = f"both = b(kind,size). &INIT(start). {addressing}"
    text = " ".join(map(str, range(len(entries))))
    assert (
        analysed(text, NAMED, head=head, files={"g.dch": f"&REFER(d,g). &MORPHE. {strings} &FIN."})
        == expected
    )


def test_the_strings():
    rules = (
        "take: / w = w || CHAINE(CS) || '<' || CHAINE(CD) || ',' || CHAINE(cc) || ',' || CHAINE(CA) || '>'."
    )
    assert analysed("ab\t\nb", rules, "a b") == "<a,b,ab><b,,ab> / \t\n<b,,b>"


@pytest.mark.parametrize(
    ("piece", "expected"),
    [("1,2", "bc"), ("-0,2", "cd"), ("'c',*", "cd"), ("0,'c'", "ab"), ("9,1", "_")],
)
def test_pieces_of_a_string(piece, expected):
    assert analysed("abcd", f"take: / w = CHAINE(CA,{piece}).", "abcd") == expected


def test_assignments_run_in_order_and_may_be_conditional():
    rules = "take: / n(EC) = m(ed) + 1; n = n * 10; <n = 20: n = n + 1 # n = n + 2>."
    assert analysed("a b", rules, "a b", show="n") == "21 / 32"


def test_a_change_to_ed_lasts_for_the_complementary_rules_only():
    rules = "x: / m(ED) = 7 // y. y: / w = w || %ENTCH(m(ED))."
    assert analysed("aa", rules, "a:x,y") == "77 71 17 11"


def test_eom_carries_on_and_each_word_keeps_its_own():
    assert analysed("aa a x", "take: / n(EOM) = n(EOM) + 1.", show="n") == "[2] _ / [3] _ / [3] ?"


def test_a_branch_with_no_solution_is_undone():
    rules = "take: / w(EOM) = w(EOM) || CHAINE(CD); n(reg) = n(reg) + 1; w = %ENTCH(n(reg))."
    assert analysed("abc abx c", rules, "abc ab a") == "[abc] 11 / [abc] ? / [abc] ?"
    assert analysed("abc", rules, "ab a bc") == "[abc] 12"


def test_earlier_solutions_are_those_of_this_word():
    rules = "take: / w = %ENTCH(m(ED)); n = m(ED); w = w || %ENTCH(n(EA1)) || %ENTCH(n(EA2))."
    assert analysed("a a", rules, "a a a") == "100 210 321 / 100 210 321"
    assert analysed("a", "take: / n = m(ED); m = n(EA10).", "a " * 11, show="m") == "_ " * 10 + "1"


def test_earlier_solutions_skip_mute_ones_and_give_the_root_of_a_compound():
    rules = "x: / w(EOC) = 'root' / PEOC. mute: / w = 'mute' / NUL. y: / w = w(EA1) || '!'."
    assert analysed("a", rules, "a:x " + "a:mute " * 30 + "a:y") == "root(_) root!"


def test_the_first_complementary_rule_to_reach_a_solution_is_the_only_one():
    rules = """take: / w = 'r' // never, lost, x, y. never: n = 9. lost: / w = w || 'lost' / TCHAINE(0,*,'?').
               x: / w = w || 'x'. y: / w = w || 'y'."""
    assert analysed("a", rules) == "rx"
    assert analysed("a", "take: / w(EOM) = 'changed' // never. never: n = 9.") == "?"


def test_ars_drops_the_remaining_complementary_rules():
    rules = "take: /// lost, x. lost: CHAINE(CD) = 'a' // TCHAINE(0,*,'?'); ARS. x: / w = 'x'."
    assert analysed("a b", rules, "a b") == "? / x"


def test_the_label_dictionary_and_the_registers():
    labels = "&REFER(d,g). &CLEX(m). &VAL. 1: w = 'i'. \": w = 'j'. &FIN."
    rules = "take: w(DICT(ED)) != '' / n(reg) = n(reg) + 1; w = w(DICT(@)) || w(DICT(ED,2)) || w(fixed) || %ENTCH(n(reg))."
    assert analysed("a b a", rules, "a b", files={"g.dct": labels}) == "ijfix11 / ? / ijfix12"


def test_explaining_a_refusal_leaves_the_latest_read_alone():
    labels = "&REFER(d,g). &CLEX(m). &VAL. 0: w = 'zero'. 1: w = 'one'. &FIN."
    rules = "start: w(DICT(EC)) = 'zero'. x: (w(DICT(@)) = 'zero') & (w(DICT(ED)) = ''). y: / w = w(DICT(@))."
    assert analysed("a", rules, "a:x,y", files={"g.dct": labels}) == "one"


def test_references_lead_to_labels_of_the_result():
    rules = "x: / link = EOM / SOL. y: / link = EOC / SOL. z: / link = EAD2."
    structure = outcome(sources(rules, "a:x b:y c:z,take"), "abc").structure
    assert shown(structure) == "(_ _ _) (_ _ c+)"
    word, slot = structure.root().first, structure.definition.names.get("link").slot
    for compound in word.children():
        first, second, _ = (piece.label for piece in compound.children())
        assert (first.values[slot], second.values[slot]) == (word.label, compound.label)
    assert word.first.last.label.values[slot] is word.first.first.label


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("%ENTCH(%PLFICH)", "0 / 4"),
        ("%ENTCH(%PLFICH(L))", "0 / 3"),
        ("%ENTCH(%LGTEXT(M))", "3 / 5"),
        ("%ENTCH(%LGTEXT(L))", "2 / 4"),
        ("%TEXT(n,m)", "éa / a"),
        ("%NOMFICH", "input / input"),
    ],
)
def test_the_input_text(value, expected):
    assert analysed("éa a", f"take: / n = %PLFICH; m = %LGTEXT - n; w = {value}.", "éa a") == expected


def test_decomposed_accents_match_and_stay_as_written():
    rules = (
        "take: / w = CHAINE(CA). cut: / w = CHAINE(CD) / FRM. any: / w = CHAINE(CA) || %ENTCH(%PLFICH(L))."
    )
    assert analysed("e\u0301 è", rules, "é e\u0300 e") == "e\u0301 / è"
    assert analysed("e\u0301-a\u0300", rules, "é-:cut à:any") == "é- / a\u03003"
    assert analysed("a\u0300-e\u0301", rules, "-é:cut à:any", files=FROM_RIGHT) == "a\u03000 / -é"
    assert analysed("e", "start: // TCHAINE(-0,*0,'\u0301').", "é") == "é+"


def test_a_word_whose_solutions_use_no_segment_is_unknown():
    rules = """guess: (w(EA1) = '') & (CHAINE(CA,0,1) = 'g') // TCHAINE(0,*,''). mute: CHAINE(CA) = 'um' // TCHAINE(0,*,''); NUL.
               cut: // FRM."""
    result = outcome(sources(rules, "a l-:cut", init="start,guess,mute"), "a gé ge\u0301 um ax l-x")
    assert result.unknown == {"gé": 2, "ax": 1, "x": 1}
