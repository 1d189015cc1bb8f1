"""Mutants of the code whose faults give a wrong verdict.

The patterns rely on clang-format, which puts a space on each side of a binary operator.
"""

import re

from .mutant import SOURCES, mutants_of
from .suites import suites_for

LEFT_OUT = {
    # A mutant of these could end another program's processes, or remove its files.
    "cli/sweep/folders.c",
    "cli/sweep/runs.c",
    "replay/read/stream.c",
    # Only the benches of a sweep run this, and they are built with the real library.
    "device/sandbox.c",
}
FILES = [
    path
    for path in sorted(SOURCES.rglob("*.[ch]"))
    if suites_for(path) and str(path.relative_to(SOURCES)) not in LEFT_OUT
]

OTHER_OPERATOR = {
    "&&": "||",
    "||": "&&",
    "==": "!=",
    "!=": "==",
    "<": "<=",
    "<=": "<",
    ">": ">=",
    ">=": ">",
    "+": "-",
    "-": "+",
    "*": "/",
    "/": "*",
    "&": "|",
    "|": "&",
    "^": "|",
    "<<": ">>",
    ">>": "<<",
    "+=": "-=",
    "-=": "+=",
    "|=": "&=",
    "&=": "|=",
    "^=": "|=",
}
OTHER_WORD = {
    "true": "false",
    "false": "true",
    "nor_earlier": "nor_later",
    "nor_later": "nor_earlier",
}
OPERATOR = re.compile(r"(?<= )[-+*/&|^<>=!]{1,2}(?=\s)")
WORD = re.compile(rf"\b({'|'.join(OTHER_WORD)})\b")
NEGATION = re.compile(r"[!~](?=[\w(])")
IF = re.compile(r"\bif \(")
ASSIGNMENT = re.compile(r"^ +(\w+(?:->|\.|\[)\S*\s+[-+|&^]?=\s[^;]*);", re.MULTILINE)
CHECK = re.compile(
    r"(?<=[ (!])nor_(ac_(check|measure|report|defer)\w*"
    r"|log(_at|_ignored|_total|_uncertain)?|chip_report)(?=\()"
)


def operators(code):
    for found in OPERATOR.finditer(code):
        if found[0] in OTHER_OPERATOR:
            yield *found.span(), OTHER_OPERATOR[found[0]]
    for found in WORD.finditer(code):
        yield *found.span(), OTHER_WORD[found[0]]
    for found in NEGATION.finditer(code):
        yield *found.span(), ""


def conditions(code):
    for found in IF.finditer(code):
        end, depth = found.end(), 1
        while depth := depth + (code[end] == "(") - (code[end] == ")"):
            end += 1
        yield found.end(), end, "true"
        yield found.end(), end, "false"


def stores_left_out(code):
    for found in ASSIGNMENT.finditer(code):
        yield *found.span(1), ""


def checks_switched_off(code):
    for call in CHECK.finditer(code):
        yield *call.span(), "SWITCHED_OFF"


def in_functions(*kinds):
    return [mutant for path in FILES for mutant in mutants_of(path, *kinds) if mutant.function]


def logic_mutants():
    return in_functions(operators, conditions, stores_left_out)


def check_mutants():
    return in_functions(checks_switched_off)
