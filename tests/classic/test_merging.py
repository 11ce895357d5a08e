import pytest

from sygide.core.diagnostics import SygideError
from sygide.core.source import Source
from sygide.sygmart.dictionaries.merging import merged

X, Y = "&VAL(k,x). &MORPHE. 'x':. /* of x */", "&VAL(k,y). &MORPHE. 'y':."
NEW = "&MORPHE. 'new':."
NESTED = f"&CLEX(n). &VAL(n,1). &CLEX(k). {X} &VAL(n,2). &CLEX(k). {Y}"


def file(body):
    return f"&REFER(d,a). {body} &FIN.\n"


def merge(old, update):
    return merged(Source("old", file(old)), Source("update", file(update)))


@pytest.mark.parametrize(
    ("old", "update", "expected"),
    [
        ("&MORPHE. 'old':.", NEW, NEW),
        (f"&CLEX(k). {X} {Y}", f"&CLEX(K). &VAL(m->k,X). {NEW}", f"&CLEX(k). &VAL(m->k,X). {NEW} {Y}"),
        (f"&CLEX(k). {X}", f"&CLEX(k). &SINON(k). {NEW} {Y}", f"&CLEX(k). {X} &SINON(k). {NEW} {Y}"),
        (f"&CLEX(k). {Y} {X} {Y}", f"&CLEX(k). &VAL(k,y). {NEW}", f"&CLEX(k). &VAL(k,y). {NEW} {X}"),
        ("&CLNEX(s). &VAL(s,p|q).", f"&CLNEX(s). &VAL(s,q|p). {NEW}", f"&CLNEX(s). &VAL(s,q|p). {NEW}"),
        ("&CLEX(w). &VAL(w,'A').", "&CLEX(w). &VAL(w,'a').", "&CLEX(w). &VAL(w,'A'). &VAL(w,'a')."),
        (NESTED, f"&CLEX(k). {Y}", NESTED.replace(X, f"{X} {Y}")),
        (NESTED, f"&CLEX(n). &VAL(n,01). {NEW}", f"&CLEX(n). &VAL(n,01). {NEW} &VAL(n,2). &CLEX(k). {Y}"),
        (f"&CLEX(k). {X}", f"g=m(k,s). &CLEX(k). {Y}", f"g=m(k,s). &CLEX(k). {X} {Y}"),
    ],
)
def test_zones_are_replaced_or_added(old, update, expected):
    assert merge(old, update) == file(expected)


def test_the_highest_key_wins_over_the_first():
    old = f"&CLEX(n). &VAL(n,1). &CLEX(s). &VAL(s,p). &CLEX(k). {X} &VAL(n,2). &CLEX(k). {X}"
    assert merge(old, f"&CLEX(k). {Y}") == file(f"{old} {Y}")


@pytest.mark.parametrize(
    ("old", "update", "message"),
    [
        (NESTED, NEW, "name the zone to replace"),
        (NEW, f"&CLEX(k). {X}", "no key &CLEX"),
        ("&CLEX(s). &VAL(s,p).", "&CLNEX(s). &VAL(s,p).", "no key &CLNEX"),
        (NESTED, f"&CLEX(k). &VAL(k,x). &CLEX(n). &VAL(n,3). {NEW}", "inside another"),
        (f"g=m(k). {NEW}", f"g=m(s). {NEW}", "g stands for m"),
    ],
)
def test_an_incompatible_update_is_refused(old, update, message):
    with pytest.raises(SygideError, match=message) as caught:
        merge(old, update)
    assert caught.value.diagnostic.span.path == "update"
