"""Every reader gives the same result, however its file was saved."""

import re
import unicodedata
from functools import partial
from pathlib import Path

import pytest

from sygide.core.names import composed
from tests.files.projects import EXAMPLES
from tests.support import write

decomposed = partial(unicodedata.normalize, "NFD")


def spaced(space):
    """All but those in a file's name, where a no-break space is another name."""
    return lambda text: re.sub(r" (?!été\.txt)", space, text)


def blank_lines(text):
    """A suite's cases and CoNLL-U's sentences end at one, so they go where there is one already."""
    return "\n \n" + text.replace("\n\n", "\n\n\t\n\n") + "\n\n"


ENCODINGS = {
    "utf-8": ("", "utf-8"),
    "utf-8 marked": ("\ufeff", "utf-8"),
    "utf-16-le": ("", "utf-16-le"),
    "utf-16-be": ("", "utf-16-be"),
    "utf-16-le marked": ("\ufeff", "utf-16-le"),
    "utf-16-be marked": ("\ufeff", "utf-16-be"),
    "latin-1": ("", "latin-1"),
}
SPELLINGS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "decomposed": decomposed,
    "no-break spaces": spaced("\xa0"),
    "narrow no-break spaces": spaced("\u202f"),
    "blank lines": blank_lines,
    "no last new line": str.rstrip,
}
WAYS = {
    **{name: lambda text, it=it: (it[0] + text).encode(it[1]) for name, it in ENCODINGS.items()},
    **{name: lambda text, it=it: it(text).encode() for name, it in SPELLINGS.items()},
    "windows-1252, as word saves it": lambda text: (
        SPELLINGS["crlf"](spaced("\xa0")(text)).rstrip().encode("cp1252")
    ),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_result_is_the_same(name, way, sygide):
    """All the files are saved that way, and then each alone, as two decomposed names might agree by luck."""
    files, command, expected = EXAMPLES[name]
    for chosen in [files, *([it] for it in files if way == "decomposed")]:
        write(".", files)
        for path in chosen:
            Path(path).write_bytes(WAYS[way](files[path]))
        status, output, errors = sygide(command)
        assert (status, composed(output)) == (0, expected), (list(chosen), errors)


def test_a_manifest_finds_files_whose_names_are_decomposed(sygide):
    files, command, expected = EXAMPLES["sygmart"]
    write(".", {decomposed(path).replace(".telesi", ".gra"): text for path, text in files.items()})
    write(".", {"sygide.toml": files["sygide.toml"] + '[files]\n"règles.*" = "telesi"\n'})
    assert sygide(command) == (0, expected, "")


def test_a_json_label_may_spell_its_variable_the_other_way(sygide):
    files, command, expected = EXAMPLES["json"]
    write(".", {**files, "a.json": files["a.json"].replace('"état":', decomposed('"état":'))})
    assert sygide(command) == (0, expected, "")


def test_the_letters_that_windows_adds_to_latin_1(sygide):
    write(".", EXAMPLES["bracket"].files)
    Path("a.ptb").write_bytes("(S l’œuf « café\xa0» 2€)".encode("cp1252"))
    assert sygide("run . a.ptb") == (0, "(S l’œuf « café » 2€)\n", "")


def test_a_no_break_space_between_quotes_is_kept(sygide):
    manifest = 'input\xa0=\xa0"un\xa0été.ptb" # l\'été\n'
    write(".", {**EXAMPLES["bracket"].files, "un\xa0été.ptb": "(S a)", "sygide.toml": manifest})
    assert sygide("run .") == (0, "(S a)\n", "")


def test_brackets_and_spaces_in_a_name_survive_every_format(sygide):
    tree = r"( (S\_\[1\] (a\]b) (10\u{a0}000) (\[)))"
    write(".", {**EXAMPLES["bracket"].files, "a.ptb": tree})
    expected = sygide("run . a.ptb")
    assert expected == (0, r"( (S\_\[1\] a\]b 10\u{a0}000 \[))" + "\n", "")
    for format_, ending in (("json", "json"), ("stx", "stx"), ("bracket", "ptb")):
        sygide(f"run . a.ptb --to {format_} -o b.{ending}")
        assert sygide(f"run . b.{ending} --to bracket") == expected


QUOTED = [
    (name, path)
    for name, example in EXAMPLES.items()
    for path, text in example.files.items()
    if re.search("['\"]", text) and (name != "parameters" or "/" in path)
    if path != "g.telesi"
]


@pytest.mark.parametrize(("name", "path"), QUOTED)
def test_a_curly_quote_is_named(name, path, sygide):
    """In place of an opening quote, of a closing one, and of both."""
    files, command, _ = EXAMPLES[name]
    text = files[path]
    for found in list(re.finditer(r"""(['"])(.*?)\1""", text))[:4]:
        straight, (opening, closing) = found[1], "‘’" if found[1] == "'" else "“”"
        for before, after in ((opening, closing), (straight, closing), (opening, straight), ("« ", " »")):
            pasted = text[: found.start()] + before + found[2] + after + text[found.end() :]
            write(".", {**files, path: pasted})
            status, _, errors = sygide(command)
            line = text.count("\n", 0, found.start()) + 1
            assert status == 1
            assert re.search(rf"{path}:{line}:\d+: error: .*typographic quote", errors), errors


def test_curly_quotes_in_texts_and_comments_are_not_blamed(sygide):
    write(".", {"g.ratp": "S -> 'l’été' Absent; % « l’été »\n"})
    status, _, errors = sygide("check .")
    assert (status, "Absent" in errors, "typographic" in errors) == (1, True, False)


@pytest.mark.parametrize("command", ["draw a.ptb", "run . a.ptb"])
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (
            "(S été\n".encode() + "été à ô)".encode("latin-1"),
            "a.ptb:2:1: error: the file is in UTF-8, but this",
        ),
        (b"PK\3\4\x14\0\6\0word/document.xml", "a word processor's document or an archive"),
        (b"\x1f\x8b\x08\0\0\0\0\0", "compressed"),
        (b"%PDF-1.7\n(a)", "a PDF"),
        (rb"{\rtf1\ansi (S a)}", "rich text"),
    ],
)
def test_what_is_not_one_plain_text_is_named(data, cause, command, sygide):
    write(".", EXAMPLES["bracket"].files)
    Path("a.ptb").write_bytes(data)
    status, output, errors = sygide(command)
    assert (status, output, cause in errors) == (1, "", True), errors


@pytest.mark.parametrize("codec", ["utf-16-le", "utf-16-be"])
def test_unmarked_utf_16_needs_no_latin_letters(codec, sygide):
    write(".", {"g.cfg": "S -> 'холодное' 'северное' 'лето'"})
    Path("a.txt").write_bytes("холодное северное лето\n".encode(codec))
    assert sygide("run . a.txt --to count") == (0, "1\n", "")
