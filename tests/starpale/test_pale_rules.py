import random
from itertools import permutations

import pytest

from sygide.core.cache import Cache
from sygide.core.diagnostics import SygideError
from sygide.starpale.highlighting import tokenizer
from sygide.starpale.language import Language
from sygide.workspace.samples import find_sample
from tests.starpale.pale_support import applied, compiled, read, run, system_of

SAMPLE = find_sample("starpale").folder


def test_two_rules_apply_in_parallel_where_in_sequence_only_one_could():
    one, other = "RULE one: s(a:A, b:B) == s(a:X, b)\n", "RULE other: s(a:A, b:B) == s(a, b:Y)\n"
    assert run(one + other, "(S A B)") == "(S X Y)"
    assert run(f"ENTRY g\n{one}--> h\nGRAMMAR h\n{other}", "(S A B)") == "(S X B)"
    assert run(f"ENTRY g\n{other}--> h\nGRAMMAR h\n{one}", "(S A B)") == "(S A Y)"


@pytest.mark.parametrize(
    ("order", "holds"),
    [
        ("a:a . b:b", lambda a, b, c, d: b == a + 1),
        ("a:a < b:b", lambda a, b, c, d: b > a + 1),
        ("a:a <= b:b", lambda a, b, c, d: b > a),
        ("a:a ~ b:b", lambda a, b, c, d: abs(a - b) == 1),
        ("a:a # b:b", lambda a, b, c, d: abs(a - b) > 1),
        ("a:a . b:b + b < a", lambda a, b, c, d: b == a + 1 or a > b + 1),
        ("(a:a ~ b:b) ~ c:c", lambda a, b, c, d: abs(a - b) == 1 and c in (min(a, b) - 1, max(a, b) + 1)),
        ("(a:a, b:b) ; (c:c, d:d)", lambda a, b, c, d: a < b < c < d or c < d < a < b),
        ("(a:a < b:b) || (c:c < d:d)", lambda a, b, c, d: b > a + 1 and d > c + 1),
        ("(a:a . b:b) || (c:c, d:d)", lambda a, b, c, d: b == a + 1 and d > c),
        ("^ . a:a, b:b . $", lambda a, b, c, d: (a, b) == (0, 4)),
        ("a:a . [L:c|d] . b:b", lambda a, b, c, d: a < b and {*range(a + 1, b)} <= {c, d}),
    ],
)
def test_order_expressions(order, holds):
    system = system_of(f"RULE r: s:S({order}) == %SAME / name(s) := 'yes'")
    for row in permutations("abcde"):
        found = applied(system, read(f"(S {' '.join(row)})")).name == "yes"
        assert found == holds(*map(row.index, "abcd")), row


@pytest.mark.parametrize(
    ("rules", "given", "expected"),
    [
        ("RULE r: s(a:A, b:B) == s(b, a)", "(S x A y B z)", "(S x B y A z)"),
        ("RULE r: s(a:A, b:B) == s(a . b)", "(S x A y B z)", "(S x A B y z)"),
        ("RULE r: s(a:A ; b:B) == s(a, b)", "(S B A)", "(S A B)"),
        ("RULE r: s(a:A ; b:B) == s(a:X ; b)", "(S B A)", "(S B X)"),
        ("RULE r: s(a:A, b:B) == s(a, n:N(b))", "(S A x B y)", "(S A x (N B) y)"),
        ("RULE r: s:S == s(n:N)", "(S x)", "(S x N)"),
        ("RULE r: s:S(^ . [L] . $) == [L]", "(T (S a b) c)", "(T a b c)"),
        ("RULE r: s([L:A] . n:N) == s(g:G([L], n))", "(S x A A N)", "(S x (G A A N))"),
        ("RULE r: s:S({P:V}(w:W)) == s(w, P)", "(S (V a (V W b)))", "(S W (V a (V b)))"),
        ("RULE r: s:S({P:V}(w:W)) == s(w)", "(S (V a (V W b)))", "(S W)"),
        ("RULE r: a:A == %NOTHING", "(S (@set A B) c)", "(S (@set @list B) c)"),
        ("RULE r: s(a . b) == s(g:G(a, b))", "(S a b c)", "(S (G a b) c)"),
        ("RULE r (right): s(a . b) == s(g:G(a, b))", "(S a b c)", "(S a (G b c))"),
        ("RULE r: a(b) == a:X(b:Y)", "(a (b c))", "(X (Y c))"),
        ("RULE r (low): a(b) == a:X(b:Y)", "(a (b c))", "(a (X Y))"),
        ("RULE r: a:A == a:X\nRULE q: a:A == a:Y", "(A)", "(X)"),
        ("RULE r: a:A == a:X\nRULE p: a:B == a\nRULE q: a:A == a:Y\nORDER q > p\nORDER p > r", "(A)", "(Y)"),
        ("RULE r: s(a . b) / name(a) > name(b) == s(b, a)", "(S 10 9)", "(S 9 10)"),
        ("ENTRY g (repeat)\nRULE r: s(a . b) / name(a) > name(b) == s(b, a)", "(S c b a)", "(S a b c)"),
        ("ENTRY g (2)\nRULE r: a == a / name(a) := name(a) + 'x'", "(a)", "(axx)"),
        ("ENTRY g (exhaustive)\nRULE r: a:A == a:B\nRULE q: a:B == a:A(n:A)", "(A)", "(A A)"),
        ("RULE r: a:A == a CALL g(a)\nGRAMMAR g\nRULE q: b:B == b:C", "(S B (A B))", "(S B (A C))"),
        ("ENTRY g IF x:Z\nRULE r: a:A == a:B", "(A)", "(A)"),
        ("ENTRY g\n--> h\n--> k\nGRAMMAR h\nRULE r: a == a:H\n--> %STOP UNLESS x:H\nGRAMMAR k", "(A)", "(A)"),
        ("RULE r: s:S == s CALL %EXPAND(s)", "(S (@set a b))", "(@set (S a) (S b))"),
        ("ENTRY g (factor)", "(@set (S a c) (S a d) (S b c) (S b d))", "(S (@set a b) (@set c d))"),
        ("RULE r: s:S == s CALL %LAST(s)", "(S (@set a b))", "(S b)"),
        ("RULE r: s:S == s CALL %NODE(s)", "(S a)", "(S)"),
        ("RULE r: s:S == s CALL %PATH(s)", "(S (@track a (@trace (b c))))", "(S (@track (@trace b)))"),
        ("RULE r: s(t:%TRACE) == s(t:T)", "(S (@track a (@trace b)))", "(S (@track a (@trace T)))"),
        (
            "RULE r: s:S(a . b) / %EQUIVALENT(a, b) == s(a)",
            "(S (X (@set a b)) (X (@set b a)))",
            "(S (X (@set a b)))",
        ),
        ("ENTRY g (literal)\nRULE r: s:@set(a:A, b) == s(a)", "(S (@set A B))", "(S A)"),
        ("ENTRY g (literal)\nRULE r: a:A == s:@set(a, b:B)", "(S A)", "(S (@set A B))"),
        (
            "RULE r: s:S == n / name(n) := %TREES(s) + %NODES(s) + %SONS(s) + %TRUESONS(s) + %TYPE(s)",
            "(S (@set a b) (@list c d))",
            "(2723tree)",
        ),
        ("RULE r: a:a == a / name(a) := %LEVEL(a) + %SLICE(a)", "(S (@list a b))", "(S (@list 12 b))"),
    ],
)
def test_rules(rules, given, expected):
    assert run(rules, given) == expected


def test_context_may_be_disconnected():
    (rule,) = system_of("RULE r: a(b(c)) == a(b:X(c))").rules
    assert rule.info.expansion == "context: a, c\nactive:\n  b has its decoration changed"


def test_two_moves_cannot_swallow_each_other():
    schema = "r(a:A(x(p)), b:B(y(q)))"
    rules = f"RULE one: {schema} == r(a, b(y(q(x(p)))))\nRULE other: {schema} == r(a(x(p(y(q)))), b)"
    assert run(rules, "(R (A (x p)) (B (y q)))") == "(R A (B (y (q (x p)))))"


@pytest.mark.parametrize(
    ("text", "message", "at"),
    [
        ("RULE r: a(b == a", "')' is missing", "=="),
        ("RULE r: a => a", "write '=='", "=>"),
        ("rule r: a == a", "starts with", "rule"),
        ("RULE r (lfet): a == a", "did you mean 'left'", "lfet"),
        ("RULE r (low, high): a == a", "contradicts", "high"),
        ("RULE r: a / nmae(a) = 'x' == a", "did you mean 'name'", "nmae"),
        ("RULE r: a / name(b) = 'x' == a", "unknown point", "b)"),
        ("RULE r: a / name(a) = NP == a", "between quotes", "NP"),
        ("RULE r: a(b, b) == a", "twice", "b, b"),
        ("RULE r: a(b) == a(b, b)", "twice", "b)"),
        ("RULE r: a(b + c) == a", "same points", "b +"),
        ("RULE r: a:@set == a", "literal", "@set"),
        ("RULE r: a == a CALL mian(a)", "did you mean 'main'", "mian"),
        ("RULE r: a == %REJCT", "%REJECT", "%REJCT"),
        ("RULE r: a == a\nORDER r > r", "circle", "r"),
        ("RULE r: a(b;c;d;e;f;g;h;i;j;k;l;m) == a", "orders", "b;c"),
    ],
)
def test_errors_have_their_place(text, message, at):
    (found,) = compiled(text)[1]
    assert message in found.message
    assert found.span.line_text[found.span.column - 1 :].startswith(at)


def test_one_bad_statement_hides_no_other_and_the_rest_are_cached():
    cache, good = Cache(), "RULE good: a == a:X\n"
    first, found = compiled(f"RULE r: a( == a\n{good}RULE q: a == %NO\nORDER r > q", cache)
    assert [it.span.line for it in found] == [1, 3]
    cache.start_build()
    assert compiled(good, cache)[0].rules[0].image is first.rules[0].image


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ENTRY g (repeat)\nRULE r: a:A == a:B\nRULE q: a:B == a:A", "for ever .rules r and q"),
        ("ENTRY g (repeat)\nRULE r: a == a(b:B, c:C)", "rule r.*'points'"),
        ("ENTRY g\nRULE r: a == a CALL g(a)", "for ever .rule r"),
        ("ENTRY g\nRULE r: a:A == a(b:B) CALL g(a)", "rule r.*'depth'"),
        ("ENTRY g\n--> g", "network would loop"),
    ],
)
def test_loops_are_stopped(text, message):
    with pytest.raises(SygideError, match=message):
        run(text, "(A)", points=2000, depth=20)


@pytest.mark.parametrize("tree", ["(S (@set))", "(@track a b)", "(S (@trace a))", "(@track (@trace a b))"])
def test_ill_formed_multitrees_are_refused(tree):
    with pytest.raises(SygideError, match="of this multi-tree"):
        read(tree)


def test_deep_and_wide_trees():
    deep = "(A " * 10_000 + "(@set x y)" + ")" * 10_000
    assert run("RULE r: a(x:x) == a:B(x)", deep).count("B") == 1
    assert run("RULE r: s:S({P:A}(x:y)) == s(x)", f"(S {deep})").startswith("(S (@set")
    assert run("RULE r: s(a:a . b:b) == s(a, b:c)", f"(S {'a x ' * 50_000} a b)").endswith("x a c)")


@pytest.mark.parametrize("seed", range(150))
def test_a_mutated_grammar_gives_no_traceback(seed):
    rng = random.Random(seed)
    words = (
        (SAMPLE / "attachment.pale")
        .read_text(encoding="utf-8")
        .replace("(", " ( ")
        .replace(")", " ) ")
        .split(" ")
    )
    for _ in range(rng.randint(1, 3)):
        words[rng.randrange(len(words))] = rng.choice([*words, *"()[]{}^$.,<~#;+|'/:", "", "²", "/*"])
    system, found = compiled(text := " ".join(words))
    assert all(text[it.start :].startswith(it.text) for it in Language.names(text, "pale"))
    assert all(a < b for line in text.splitlines() for a, b, _ in tokenizer("pale").tokens(line, 0))
    assert all(it.span for it in found)
    if not any(it.is_error for it in found):
        for tree in (SAMPLE / "sentences.ptb").read_text(encoding="utf-8").split("\n\n"):
            applied(system, read(tree))
