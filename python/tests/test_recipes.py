"""The manual's recipes for continuous integration, as they stand there."""

import re
from pathlib import Path

MANUAL = (Path(__file__).parents[2] / "docs" / "coverage.md").read_text(encoding="utf-8")

DOCUMENT = """
class Document:
    def __init__(self):
        self.steps = []

    def __getattr__(self, step):
        return lambda: self.steps.append(step)

    def is_sound(self):
        return [step for step in self.steps if step in FAULT] != list(FAULT)
"""


def block(language):
    (only,) = re.findall(rf"^```{language}\n(.*?)^```", MANUAL, re.DOTALL | re.MULTILINE)
    return only


def test_the_job_fails_when_a_test_is_lost_or_breaks_a_rule(terminal, tmp_path):
    def status():
        return terminal(block("sh") + "echo status $?").split()[-1]

    assert status() == "0" and (tmp_path / "coverage.html").exists()
    path = tmp_path / "examples" / "tests.csv"
    tests = path.read_text().splitlines(keepends=True)
    path.write_text("".join(tests[:-1]))
    assert status() == "1"
    path.write_text("".join(tests) + "order,check,pack,ship\n")
    assert status() == "1"


def test_a_plan_runs_as_pytest_cases_and_finds_a_fault_of_three_events(terminal, tmp_path):
    (plan,) = re.findall(r"^\$ (kuniv suite .* -o plan\.csv)$", MANUAL, re.MULTILINE)
    terminal(plan)
    (tmp_path / "test_plan.py").write_text(block("py"))

    def run(fault):
        (tmp_path / "document.py").write_text(f"FAULT = {fault}\n{DOCUMENT}")
        return terminal("python -B -m pytest -q --color=no test_plan.py")

    assert "7 passed" in run(("print", "unknown"))
    failure = r"FAILED test_plan.py::test_the_document_stays_sound\[.*share.*rename.*print"
    assert re.search(failure, run(("share", "rename", "print")))
