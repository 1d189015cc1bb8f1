"""The programming files of FPGA tools are named, and not taken for the flash's contents."""

import struct
from pathlib import Path

import pytest

from harness import Bus, play
from harness.images import DATA, PART, array_with, assert_array, refusal_at_start, texts_of


def quartus(magic, version):
    creator = b"Quartus Prime Compiler\0"
    packets = struct.pack("<HI", 1, len(creator)) + creator + struct.pack("<HI", 17, len(DATA))
    return magic + struct.pack("<II", version, 2) + packets + DATA


BIT = bytes.fromhex("0009 0ff00ff00ff00ff000 0001") + b"a\0\x08top.ncd\0e\0\0\x02\x58" + DATA
RBT = "Xilinx ASCII Bitstream\nCreated by Bitstream\nBits:\t3200\n" + ("1" * 32 + "\n") * 100

# Name: the file, and the tool that exports the flash's contents.
CONTAINERS = {
    "bit": (BIT, "write_cfgmem"),
    "rbt": (RBT.encode(), "write_cfgmem"),
    "rbt in UTF-16": (RBT.encode("utf-16"), "write_cfgmem"),
    "pof": (quartus(b"POF\0", 0x10000), "Convert Programming Files"),
    "sof": (quartus(b"SOF\0", 0), "Convert Programming Files"),
    "jic": (quartus(b"JIC\0", 0), "Convert Programming Files"),
}


@pytest.mark.parametrize("name", CONTAINERS)
def test_container_is_known_by_content_and_loads_only_as_raw_bytes(name):
    data, exporter = CONTAINERS[name]
    Path("design").write_bytes(data)
    for option in "", "image_format=memb":
        text = refusal_at_start("c", f"image=design {option}", "bad-image")
        assert f"(.{name[:3]})" in text and exporter in text and "image_format=bin" in text
    assert_array(Bus(PART, "image=design image_format=bin"), "c", array_with((0, data)))


def test_container_under_a_raw_name_is_stored_whole_with_a_warning():
    Path("design.bin").write_bytes(BIT)
    playback = play(Bus(PART, "image=design.bin").peek16(0, 0x0900), "c")
    assert playback.run.check().ids() == ["suspect-image"]
    assert "Xilinx bitstream file" in texts_of(playback.messages, "suspect-image")[0]


@pytest.mark.parametrize("data", [BIT[:12], b"POF!" + DATA, b"\xff" + BIT])
def test_near_miss_is_raw_binary_whatever_its_name(data):
    Path("design.bit").write_bytes(data)
    assert_array(Bus(PART, "image=design.bit"), "c", array_with((0, data)))
