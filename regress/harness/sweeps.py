"""Running `norsim sweep`, and reading its screen."""

import re
from dataclasses import dataclass

from .runs import Run, norsim

QUESTIONS = {
    "legal chips": "Does it work on every legal chip?",
    "failures": "Does it notice a chip that fails?",
    "time-outs": "Does it wait long enough?",
    "capture": "When does it really capture DQ?",
}


@dataclass
class Answer:
    verdict: str
    text: str  # on one line
    commands: list


class Sweep(Run):
    def __getitem__(self, question):
        found = re.search(
            rf"^{re.escape(QUESTIONS[question])} +(.*)\n((?: .*\n)*)", self.stdout, re.M
        )
        assert found, self.output
        lines = [line.strip() for line in found[2].splitlines()]
        text = " ".join(line for line in lines if not line.startswith("$ "))
        return Answer(found[1], text, [line[2:] for line in lines if line.startswith("$ ")])

    @property
    def verdicts(self):
        return [self[question].verdict for question in QUESTIONS]

    def expect(self, question, verdict, pattern=""):
        answer = self[question]
        assert answer.verdict == verdict and re.search(pattern, answer.text), self.output
        assert self.returncode == ("FINDING" in self.verdicts), self.output
        return answer


def sweep(*command, flags=("--seeds", "0"), **options):
    ended = norsim("sweep", *flags, "--", *command, **options)
    return Sweep(ended.returncode, ended.stdout, ended.stderr)


def sweep_in(shell, arguments):
    ended = shell.attempt(f"norsim sweep {arguments}")
    return Sweep(ended.returncode, ended.stdout, ended.stderr)
