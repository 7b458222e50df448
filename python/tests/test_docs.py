"""Every example in the README and the manual runs, and prints what it shows."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    fence = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    found = [(page.name, block) for page in PAGES for block in fence.findall(page.read_text())]
    assert found
    return [pytest.param(block, id=name) for name, block in found]


@pytest.mark.parametrize("block", blocks("console"))
def test_commands(terminal, block):
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, shown = re.split(r"(?<!\\)\n", example, maxsplit=1)
        assert terminal(command, NO_COLOR="1") == shown


@pytest.mark.parametrize("block", blocks("pycon"))
def test_sessions(block, monkeypatch):
    monkeypatch.chdir(ROOT)
    test = doctest.DocTestParser().get_doctest(block, {}, "", None, 0)
    assert doctest.DocTestRunner().run(test).failed == 0


def test_the_dask_recipe_on_a_local_cluster(tmp_path):
    import kuniv

    (recipe,) = blocks("python")
    words = [f"{number:b}" for number in range(2, 400)]
    for part in range(3):
        (tmp_path / f"words-{part}.txt").write_text("\n".join(words[part::3]) + "\n")
    (tmp_path / "recipe.py").write_text(recipe.values[0])
    subprocess.run([sys.executable, "recipe.py"], cwd=tmp_path, check=True)
    found = [(tmp_path / f"distances-{part}.txt").read_text().split() for part in range(3)]
    assert found == [[str(kuniv.distance(word, 5)) for word in words[p::3]] for p in range(3)]
