"""Reads what `norsim describe` prints."""

import re

from harness import norsim


def part_names():
    return [line.split()[0] for line in norsim("parts").check().stdout.splitlines()[1:]]


def settings(result):
    """The keys and values, those that stand in comments included."""
    pairs = re.findall(r"^(?:# )?([\w/() +-]+?) += ([^#\n]*)", result.check().stdout, re.MULTILINE)
    return {key: " ".join(value.split()) for key, value in pairs}


def rows(result):
    """The same, with the AC rows under their ids and not under the datasheet's symbols."""
    return {key.partition(" as ")[0]: value for key, value in settings(result).items()}


def cfi_table(result, name="cfi"):
    table = {}
    for key, row in settings(result).items():
        if key.startswith(f"{name} "):
            table |= dict(enumerate(bytes.fromhex(row), int(key[len(name) : -1], 16)))
    return table


def cfi_bytes(result, first, count):
    table = cfi_table(result)
    return " ".join(f"{table[address]:02X}" for address in range(first, first + count))
