"""Mutants of the data: each code, address, trait, context and rule in the command tables."""

import re

from .mutant import SOURCES, mutants_of

NUMBER = re.compile(r"(?<![\w.])(0x[0-9A-F]+|\d+)(?![\w.])")
TRAIT = re.compile(r"\b(NOR_HAS|NOR_QUIRK|CONTEXTS?|RULE)_\w+")
INTEL_ROW = re.compile(
    r"(?P<setup>0x\w+), +(?P<confirm>\w+), +(?P<operand>CHOOSES_\w+), +(?P<allowed>[\w |]+),"
)
INTEL_OPERANDS = {
    "CHOOSES_NOTHING",
    "CHOOSES_BLOCK",
    "CHOOSES_ADDRESS",
    "CHOOSES_LOCATION",
    "CHOOSES_REGISTER_VALUE",
}
INTEL_CONFIRMS = {"CONFIRM_NONE", "CONFIRM_DATA", "CONFIRM_CODE"}
INTEL_CONTEXTS = (
    "ALLOWED_BUSY",
    "ALLOWED_ERASE_SUSPENDED",
    "ALLOWED_PROGRAM_SUSPENDED",
    "ALLOWED_CHECKING",
)


def data_changes(code):
    for number in NUMBER.finditer(code):
        yield *number.span(), f"0x{int(number[0], 0) ^ 1:02X}"
    for trait in TRAIT.finditer(code):
        yield *trait.span(), "0"


def intel_changes(code):
    for row in INTEL_ROW.finditer(code):
        for field in ("setup", "confirm"):
            if row[field].startswith("0x"):
                yield *row.span(field), f"0x{int(row[field], 16) ^ 1:02X}"
        for field, words in (("confirm", INTEL_CONFIRMS), ("operand", INTEL_OPERANDS)):
            # A command of one write has no operand to read.
            if row[field] in words and (field, row["confirm"]) != ("operand", "CONFIRM_NONE"):
                yield from ((*row.span(field), other) for other in words - {row[field]})
        for context in INTEL_CONTEXTS:
            yield *row.span("allowed"), f"({row['allowed']}) ^ {context}"


def table_mutants():
    return [
        *mutants_of(SOURCES / "chip/amd/commands.c", data_changes),
        *mutants_of(SOURCES / "chip/intel/tables.c", intel_changes),
    ]
