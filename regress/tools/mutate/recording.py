"""A script that a test has played, kept so that it can be played again without the test."""

import re
import resource
import subprocess
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

# A mutant may loop for ever. The limit is on CPU time, so a busy machine kills no mutant.
CPU_SECONDS = 3
# A report names the command that made it, whose paths differ from one replay to the next.
COMMAND_IN_REPORT = re.compile(r'^ *"command": .*\+script=.*$', re.MULTILINE)


def run_limited(command, cpu_seconds, **options):
    """Returns the exit status and the output."""
    options |= {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, **options) as process:
        with suppress(ProcessLookupError):
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))
        output = process.stdout.read().decode(errors="replace")
    return process.returncode, output


def files_in(folder):
    return {
        path.name: COMMAND_IN_REPORT.sub("", path.read_text(errors="replace"))
        for path in Path(folder).iterdir()
    }


@dataclass(frozen=True, eq=False)
class Recording:
    test: str
    arguments: list
    output: str
    files: dict  # the report or the trace that it wrote, by name
    needs_its_test: bool  # it reads or writes other files

    @cached_property
    def function(self):
        return self.test.partition("[")[0]

    @cached_property
    def part(self):
        return [word.partition(".part=")[2] for word in self.arguments if ".part=" in word][-1]

    @cached_property
    def message_ids(self):
        """In capitals and without hyphens, to match `Mutant.message_id`."""
        return {word.upper().replace("-", "") for word in re.findall(r"\[([\w-]+)\]", self.output)}

    def replay(self, player, empty_folder):
        """Returns whether an expectation failed, and whether anything at all came out changed."""
        _, output = run_limited([player, *self.arguments], CPU_SECONDS, cwd=empty_folder)
        files = files_in(empty_folder) if self.files else {}
        for name in files:
            (empty_folder / name).unlink()
        stopped_early = "player: done" in self.output and "player: done" not in output
        failed = "player: failed" in output and "player: failed" not in self.output
        return stopped_early or failed, (output, files) != (self.output, self.files)
