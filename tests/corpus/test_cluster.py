"""On a real Dask cluster, on loopback."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

from tests.support import VARIABLES, rules, write

SAMPLES = Path(__file__).parents[2] / "sample_projects"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    folder = tmp_path_factory.mktemp("dask")
    with (
        LocalCluster(n_workers=2, threads_per_worker=2, local_directory=folder, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_a_translation_is_the_same_on_a_cluster(client, call):
    write(".", {"more.txt": "le zorglub dort.\n"})
    line = f"run {SAMPLES}/french_english {SAMPLES}/french_english/examples.txt more.txt -i"
    alone = call(line)
    assert "2 zorglub" in alone[2]
    assert call(f"{line} --scheduler {client.scheduler.address}") == alone


def test_a_killed_worker_loses_and_repeats_nothing(client, call):
    text = "".join(f"(t{rank} k {'x' * 100})\n" for rank in range(8000))
    write(
        ".",
        {"p/v.var": VARIABLES, "p/g.telesi": rules("hit: X / X: w='k' => X / X:X(w='j')."), "in.ptb": text},
    )
    command = [
        sys.executable,
        "-m",
        "sygide",
        "run",
        "p",
        "in.ptb",
        "-i",
        "--scheduler",
        client.scheduler.address,
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
        # The run cannot end before its output is read.
        first = run.stdout.readline()
        shutil.rmtree("p")
        holder = max((held := client.has_what()), key=lambda worker: len(held[worker]))
        os.kill(client.run(os.getpid)[holder], signal.SIGKILL)
        out, err = first + run.stdout.read(), run.stderr.read()
    assert (run.returncode, err.split()[-2:]) == (0, ["hit*", "8,000"])
    assert out == text.replace("k", "j")


def test_a_stored_structure_is_sent_with_the_project(client, call):
    stages = '[[stage]]\nkind = "read_structure"\nfile = "kept.ptb"\n[[stage]]\nkind = "telesi"\n'
    write(
        "p",
        {
            "v.var": VARIABLES,
            "g.telesi": rules("r: X => X."),
            "sygide.toml": f"version = 1\n{stages}",
            "kept.ptb": "(a b)",
        },
    )
    assert call(f"run p --to bracket --scheduler {client.scheduler.address}")[:2] == (0, "(a b)\n")
