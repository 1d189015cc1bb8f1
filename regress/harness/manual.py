"""The fenced blocks of the manual, which tests run as written."""

import re
import shlex

from .runs import ROOT

FENCED_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?://|/\*|#|--) *([\w-]+\.\w+)\b(, before endmodule)?")
NEXT_BLOCK = "-- the next block --"


def doc_blocks(page, language):
    """`page` is a file name in docs/."""
    blocks = FENCED_BLOCK.findall((ROOT / "docs" / page).read_text())
    return [text for named, text in blocks if named == language]


def as_commands(language, text):
    """A block that opens with a file's name in a comment goes to that file; `sh` is run."""
    if named := FILE_NAME.match(text):
        name, quoted = named[1], shlex.quote(text)
        if named[2]:
            return f"sed -i '$d' {name} && printf '%sendmodule\\n' {quoted} >>{name}\n"
        return f"printf %s {quoted} >{name}\n"
    assert language == "sh", f"this block would go untested:\n{text}"
    must_fail = r"if { \1; }; then echo 'that should have failed'; exit 1; fi"
    return re.sub(r"^(.*?) +# fails\b.*$", must_fail, text, flags=re.MULTILINE)


def follow(page, shell, prelude):
    """Goes through a page from top to bottom in one shell, and returns all that was printed.

    A command that ends in `# fails` must fail, and no other may. The lines of a `text` block must
    be printed by the block before it, with `...` standing for anything.
    """
    script, shown = prelude, []
    for language, text in FENCED_BLOCK.findall(page.read_text()):
        if language == "text":
            shown[-1] += text.splitlines()
        else:
            script += f"echo '{NEXT_BLOCK}'\n{as_commands(language, text)}"
            shown.append([])
    printed = shell(f"exec 2>&1\n{script}").stdout
    for lines, output in zip(shown, printed.split(NEXT_BLOCK)[1:], strict=True):
        for line in lines:
            assert re.search(".*".join(map(re.escape, line.split("..."))), output), (line, output)
    return printed
