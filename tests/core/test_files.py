import codecs

import pytest

from sygide.core.diagnostics import SygideError
from sygide.core.files import decode, is_inside, read_source, write_atomically

TEXT = "un été\r\nà l’ombre\n"


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(codec) for codec in ("utf-8", "utf-8-sig", "cp1252")),
        *(TEXT.encode(codec) for codec in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    ],
)
def test_each_encoding_gives_the_text_and_the_same_bytes_back(data):
    text, encoding = decode(data, "f")
    assert (text, encoding.encode(text)) == (TEXT, data)


def test_bytes_that_windows_leaves_undefined_are_latin_1():
    assert decode(b"\xe9\x81", "f")[0] == "é\x81"


def test_damaged_utf_8_is_located():
    with pytest.raises(SygideError, match=r"f:2:3: error: the file is in UTF-8"):
        decode("été\nà ".encode() + b"\xe9", "f")


def test_a_binary_file_is_refused():
    with pytest.raises(SygideError, match="not a text file"):
        decode(b"a long enough header\0", "f")


def test_a_missing_file_is_named_as_the_user_knows_it(tmp_path):
    with pytest.raises(SygideError, match="cannot read shown: No such file"):
        read_source(tmp_path / "gone", "shown")


def test_writing_keeps_links_and_permissions_and_leaves_no_draft(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_bytes(b"old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_atomically(link, b"new")
    assert (target.read_bytes(), target.stat().st_mode & 0o777, link.is_symlink()) == (b"new", 0o640, True)
    assert sorted(tmp_path.iterdir()) == [link, target]


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    target = tmp_path / "target"
    target.write_bytes(b"old")
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(SygideError, match="No space left"):
        write_atomically(target, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_links_and_dots_do_not_lead_out_of_a_folder(tmp_path):
    folder = tmp_path / "project"
    folder.mkdir()
    (folder / "up").symlink_to(tmp_path)
    assert [is_inside(folder / name, folder) for name in ("a/b", "../a", "up/a")] == [True, False, False]
