"""A signal that ends `norsim image` leaves no temporary file. test_command.py covers the check."""

import os
import signal
import subprocess

from harness import NORSIM


def start_conversion(folder, dump):
    (folder / "large.part").write_text("like = MBM29F160TE70\nsectors = 256 x 128 KiB\n")
    (folder / "in.bin").write_bytes(bytes(range(256)) * 65536)
    command = [NORSIM, "image", "in.bin", "--part", "large.part", "--set", f"dump={dump}"]
    return subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)


def test_a_signal_during_a_dump(tmp_path):
    with start_conversion(tmp_path, "out.srec") as child:
        while len(os.listdir(tmp_path)) == 2 and child.poll() is None:
            pass
        child.terminate()
    assert set(os.listdir(tmp_path)) - {"out.srec"} == {"large.part", "in.bin"}


def test_a_signal_ends_a_dump_that_waits_for_its_reader(tmp_path):
    os.mkfifo(tmp_path / "out.bin")
    with start_conversion(tmp_path, "out.bin") as child, (tmp_path / "out.bin").open("rb"):
        child.terminate()
        assert child.wait(timeout=60) == -signal.SIGTERM
