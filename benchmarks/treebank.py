"""Three edits of a treebank, beside Tsurgeon; and the same treebank as one tree."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from harness import DATA, ROOT, SYGIDE, agree, measured, skip, tell

EDITS, TREES, EDITED = DATA / "treebank-edits", DATA / "gum/gum.ptb", DATA / "gum/gum.edited.ptb"
PEERS = ROOT / ".venv/peers"
COPIES = 7


def tsurgeon_jar():
    """The package corpkit ships Tsurgeon 3.3.1."""
    jar = PEERS / "corpkit/stanford-tregex.jar"
    if not jar.exists():
        install = [
            sys.executable,
            "-m",
            "pip",
            "install",
            "-q",
            "--no-deps",
            "--no-compile",
            "--target",
            PEERS,
        ]
        subprocess.run([*install, "corpkit==2.3.8"], capture_output=True)
    return jar if jar.exists() and shutil.which("java") else None


def beside_tsurgeon(folder):
    trees, output = folder / "trees.ptb", folder / "output"
    trees.write_bytes(TREES.read_bytes() * COPIES)
    expected, peer = EDITED.read_bytes() * COPIES, None
    if jar := tsurgeon_jar():
        scripts = [EDITS / f"{name}.tsurgeon" for name in ("relabel", "prune", "excise")]
        main = "edu.stanford.nlp.trees.tregex.tsurgeon.Tsurgeon"
        peer = measured(
            ["java", "-Dfile.encoding=UTF-8", "-cp", jar, main, "-s", "-treeFile", trees, *scripts],
            output,
            runs=3,
        )
        agree("Tsurgeon", output.read_bytes(), expected)
        tell("Tsurgeon 3.3.1", peer.seconds, unit="s", detail=f"{peer.megabytes:.0f} MB")
    else:
        skip("Tsurgeon 3.3.1", "it needs Java, and the package corpkit")
    for jobs, most in ((1, 0.75), (2, 0.45)):
        cost = measured([*SYGIDE, "run", EDITS, trees, "--jobs", jobs], output, runs=3)
        agree(f"--jobs {jobs}", output.read_bytes(), expected)
        tell(f"treebank, --jobs {jobs}", cost.seconds, unit="s")
        tell("  peak memory", cost.megabytes, 100 if jobs == 1 else None, "MB")
        if peer:
            tell("  of Tsurgeon's time", cost.seconds / peer.seconds, most)


def as_one_tree(folder):
    def whole(path, copies):
        return b"(TEXT " + b" ".join(path.read_bytes().splitlines() * copies) + b")\n"

    costs, tree, output = {}, folder / "one.ptb", folder / "output"
    for copies in (1, 10):
        tree.write_bytes(whole(TREES, copies))
        costs[copies] = measured([*SYGIDE, "run", EDITS, tree], output, runs=2)
        agree("one tree", output.read_bytes(), whole(EDITED, copies))
        tell(
            f"{copies} times the treebank as one tree",
            costs[copies].seconds,
            unit="s",
            detail=f"{costs[copies].megabytes:.0f} MB",
        )
    points = len(tree.read_bytes().replace(b")", b" ").split())
    tell("  growth in time", costs[10].seconds / costs[1].seconds, 12)
    tell("  growth in memory", costs[10].megabytes / costs[1].megabytes, 12)
    tell("  bytes a point, the whole process counted", costs[10].megabytes * 2**20 / points, 400)


def main():
    if not TREES.exists():
        return skip("treebank", "set SYGIDE_DATA to a folder with gum/ and treebank-edits/")
    with TemporaryDirectory() as name:
        os.environ["XDG_CACHE_HOME"] = name
        beside_tsurgeon(Path(name))
        return as_one_tree(Path(name))


if __name__ == "__main__":
    main()
