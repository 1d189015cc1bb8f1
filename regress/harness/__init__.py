"""What the suites share: building and running benches, reading messages, playing scripts."""

from .benches import Bench, build_bench, build_c, build_vhdl
from .bus import Bus
from .players import play, play_everywhere
from .runs import BUILD, NORSIM, ROOT, Message, Run, norsim, parse_messages, run
from .script import MS, NS, US, Bits, S, Script, X, Z

__all__ = [
    "BUILD",
    "MS",
    "NORSIM",
    "NS",
    "ROOT",
    "US",
    "Bench",
    "Bits",
    "Bus",
    "Message",
    "Run",
    "S",
    "Script",
    "X",
    "Z",
    "build_bench",
    "build_c",
    "build_vhdl",
    "norsim",
    "parse_messages",
    "play",
    "play_everywhere",
    "run",
]
