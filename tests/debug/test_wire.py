from dataclasses import replace

from sygide.core.events import RuleInfo
from sygide.core.source import Span
from sygide.debug import wire


def sent(rules):
    return wire.unpack(wire.pack(1, wire.Rules(rules))[wire.HEADER :])[1]


def test_rules_arrive_in_order_and_only_a_changed_file_is_read_again():
    rules = [RuleInfo("g", f"r{line}", Span(path, line, 1, line, 9)) for line, path in enumerate("aaba", 1)]
    before = sent(rules)
    assert list(before) == rules
    rules[2] = replace(rules[2], expansion="X(Y)")
    after = sent(rules)
    assert list(after) == rules
    assert [old is new for old, new in zip(before, after, strict=True)] == [True, True, False, True]
    assert sent([]) == ()
