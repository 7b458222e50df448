"""Coverage and suites, against the definitions and against the command."""

import io
import itertools
import json
import pickle
import random
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import kuniv

LOG = Path(__file__).parents[2] / "examples" / "orders.xes"


def has(word, short):
    rest = iter(word)
    return all(letter in rest for letter in short)


def orderings(alphabet, k, distinct=False, forbid=()):
    every = (
        itertools.permutations(alphabet, k) if distinct else itertools.product(alphabet, repeat=k)
    )
    return ["".join(each) for each in every if not any(has(each, rule) for rule in forbid)]


def questions(count):
    rng = random.Random(5)
    for _ in range(count):
        words = ["".join(rng.choices("abcdx", k=rng.randrange(7))) for _ in range(rng.randrange(7))]
        options = {"distinct": rng.random() < 0.5, "forbid": rng.choice([[], ["ab"], ["cb", "d"]])}
        yield words, rng.randrange(1, 4), options


def test_coverage_by_its_definition():
    for words, k, options in questions(150):
        possible = orderings("dbca", k, **options)
        held = [{each for each in possible if has(word, each)} for word in words]
        missing = [each for each in possible if not any(each in own for own in held)]
        found = kuniv.coverage(iter(words), k, alphabet="dbca", **options)
        assert (found.k, found.words, found.alphabet) == (k, len(words), "dbca")
        assert (found.possible, found.covered) == (len(possible), len(possible) - len(missing))
        assert found.share == pytest.approx(found.covered / found.possible)
        assert (found.missing(), found.missing(2)) == (missing, missing[:2])
        assert kuniv.contributions(words, k, alphabet="dbca", **options) == [
            (
                len(own),
                len(own.difference(*held[:at])),
                len(own.difference(*held[:at], *held[at + 1 :])),
            )
            for at, own in enumerate(held)
        ]


def test_joined_parts_are_the_whole():
    for words, k, rules in questions(100):
        for options in {**rules, "alphabet": "dbca"}, {}:
            whole = kuniv.coverage(words, k, **options)
            first, second = (
                pickle.loads(pickle.dumps(kuniv.coverage(part, k, **options)))
                for part in (words[:2], words[2:])
            )
            for joined in first | second, second | first:
                assert joined == whole
                assert (joined.possible, joined.missing()) == (whole.possible, whole.missing())
            assert first == kuniv.coverage(words[:2], k, **options)


def test_only_like_questions_join():
    pairs = kuniv.coverage(["ab"], 2, alphabet="ab")
    assert (kuniv.coverage(["ba"], 2) | kuniv.coverage([], 2, alphabet="ba")).alphabet == "ba"
    assert pairs != kuniv.coverage(["ba"], 2, alphabet="ab")
    for other in (
        kuniv.coverage(["ab"], 1),
        kuniv.coverage(["ab"], 2, distinct=True),
        kuniv.coverage(["ab"], 2, forbid="ba"),
        kuniv.coverage(["abc"], 2),
        kuniv.coverage([b"ab"], 2),
    ):
        assert pairs != other
        with pytest.raises(ValueError, match="cannot be joined"):
            pairs | other


def test_new_words_are_of_the_kind_of_the_given_ones():
    for words, missing in [
        ([b"ba"], b"aa"),
        ([(10, 9)], [9, 9]),
        (np.array([[10, 9]]), [9, 9]),
        ([["b", 1]], ["b", "b"]),
        (["ba", ["a"]], ["a", "a"]),
        (["\udce9\xe9"], "\xe9\xe9"),
        (kuniv.read(io.BytesIO(b">1\nacg\n"), alphabet="dna"), "AA"),
    ]:
        assert kuniv.coverage(words, 2).missing(1) == [missing]
    assert kuniv.coverage(["Ab", "BA"], 2, fold_case=True, forbid=["BB"]).missing() == ["aa"]
    for alphabet, kind in ("dna", str), (b"ab", bytes), (range(3), list), ({"pay", "ask"}, list):
        assert {type(test) for test in kuniv.suite(alphabet, 2)} == {kind}


def test_one_word_has_no_limit_on_k():
    found = kuniv.coverage(["ab" * 20_000], 20_000)
    assert found.covered == found.possible == 2**20_000
    assert repr(found).endswith("possible=about 10**6021)")


def test_suites_are_complete_and_obey_their_rules():
    for words, k, options in questions(60):
        tests = kuniv.suite("abcd", k, existing=iter(words), length=5, effort=200, **options)
        assert all(
            any(has(word, each) for word in words + tests)
            for each in orderings("abcd", k, **options)
        )
        for test in tests:
            assert len(test) <= 5 and not any(has(test, rule) for rule in options["forbid"])
            assert not options["distinct"] or len(set(test)) == len(test)
        each = kuniv.contributions(words + tests, k, alphabet="abcd", **options)
        assert tests.gains == [gain for _, gain, _ in each[len(words) :]]
        assert len(tests) >= tests.lower_bound
        assert tests.is_least == (len(tests) == tests.lower_bound)

        chosen = kuniv.select(iter(words), k, alphabet="abcd", effort=200, **options)
        assert chosen == [words[source] for source in chosen.sources]
        assert sum(chosen.gains) == kuniv.coverage(words, k, alphabet="abcd", **options).covered
        assert kuniv.coverage(chosen, k, alphabet="abcd", **options).covered == sum(chosen.gains)


def command(*arguments):
    output = subprocess.check_output(
        [sys.executable, "-m", "kuniv", *arguments, "--json", "--quiet"]
    )
    return [json.loads(row) for row in output.splitlines()]


def test_a_log_gives_what_the_command_gives():
    traces = list(kuniv.read(LOG, quiet=True))
    rule = traces[0].word[1::-1]
    flags = [LOG, "-k3", "--distinct", "--forbid", ",".join(rule)]
    options = {"distinct": True, "forbid": [rule]}
    found = kuniv.coverage(traces, 3, **options)
    (row,) = command("coverage", *flags)
    assert all(row[name] == getattr(found, name) for name in ("words", "possible", "covered"))
    assert found.missing(20) == [
        row["missing"] for row in command("coverage", *flags, "--missing=20")
    ]
    assert kuniv.contributions(traces, 3, **options) == [
        (row["covered"], row["gain"], row["only"]) for row in command("coverage", *flags, "--each")
    ]
    flags += ["--seed=7", "--effort=500"]
    tests = kuniv.suite(None, 3, existing=traces, seed=7, effort=500, **options)
    assert tests == [row["word"] for row in command("suite", *flags)]
    chosen = kuniv.select(traces, 3, seed=7, effort=500, **options)
    assert [test.id for test in chosen] == [
        row["id"] for row in command("suite", *flags, "--select")
    ]


def test_a_selection_adds_to_existing_tests_and_passes_over_invalid_words():
    log = ["ab", "ba", "acb", "ac"]
    assert kuniv.select(log, 2, existing=iter(["ab"])).sources == [1, 2]
    with pytest.warns(kuniv.InputWarning, match="break"):
        assert kuniv.select(log, 2, model=kuniv.Model.rules(["Init[a]"])) == ["acb"]


def test_a_suite_under_rules_says_what_to_change():
    events = ["boot", "app", "scan"]
    with pytest.warns(kuniv.InputWarning, match=r"leaves out app.*Precedence\[app, scan\]"):
        kuniv.suite(events, 2, distinct=True, forbid=[["app", "boot"], ["scan", "app"]])
    model = kuniv.Model.rules(["Precedence[boot, app]", "Precedence[app, scan]"])
    assert kuniv.suite(None, 2, distinct=True, model=model) == [events]
    with pytest.raises(ValueError, match="the least that will do is 4"):
        kuniv.suite(None, 2, model=model, length=3)


def test_the_same_seed_and_steps_give_the_same_suite():
    tests = kuniv.suite(range(7), 3, distinct=True, seed=3, effort=300)
    assert 0 < tests.steps <= 300
    assert kuniv.suite(range(7), 3, distinct=True, seed=3, effort=tests.steps, threads=1) == tests
    assert kuniv.suite(range(7), 3, distinct=True, seed=4, effort=300) != tests


def test_progress_reports_each_better_size():
    reports = []
    tests = kuniv.suite(
        range(8), 3, distinct=True, effort=20_000, progress=lambda *now: reports.append(now)
    )
    sizes = [best for best, _ in reports]
    assert sizes == sorted(set(sizes), reverse=True) and sizes[0] >= len(tests)
    assert not tests.was_stopped
    with pytest.raises(ZeroDivisionError):
        kuniv.suite(range(8), 3, distinct=True, progress=lambda *_: 1 / 0)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_gives_the_best_complete_suite():
    script = """
import signal, kuniv
signal.signal(signal.SIGALRM, signal.default_int_handler)
alarm = lambda *_: signal.setitimer(signal.ITIMER_REAL, 0.2)
tests = kuniv.suite(range(12), 3, distinct=True, effort=10**15, progress=alarm)
signal.setitimer(signal.ITIMER_REAL, 0)
print(tests.was_stopped, kuniv.coverage(tests, 3, distinct=True).share)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert run.stdout == "True 1.0\n" and "interrupted" in run.stderr


def test_results_draw_themselves_with_text_escaped():
    names = ["<b>", "a & b", "\udce9\x00", "long " * 100]
    picture = ElementTree.fromstring(kuniv.coverage([names, names[:2]], 2)._repr_svg_())
    assert {"<b>", "a & b"} <= {text.strip() for text in picture.itertext()}
    ElementTree.fromstring(kuniv.coverage([], 2)._repr_svg_())
    html = pickle.loads(pickle.dumps(kuniv.suite(names, 2, distinct=True)))._repr_html_()
    assert "2 tests, the least possible" in html
    assert b"&lt;b&gt;" in html.encode() and "<b>" not in html
    assert "found by a search" in kuniv.suite(range(9), 3, distinct=True, effort=0)._repr_html_()


def records(data, **options):
    return list(kuniv.read(io.BytesIO(data), **options))


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (TypeError, "sequence of words", lambda: kuniv.coverage("abc", 2)),
        (TypeError, "sequence of words", lambda: kuniv.suite("abc", 2, existing="abc")),
        (TypeError, "word 1: text and bytes", lambda: kuniv.coverage(["ab", b"ab"], 2)),
        (TypeError, "kuniv.read", lambda: kuniv.coverage(LOG, 2)),
        (TypeError, "existing=", lambda: kuniv.suite(kuniv.read(LOG), 2)),
        (TypeError, "existing=", lambda: kuniv.suite([["pay", "ask"]], 2)),
        (TypeError, "list of them", lambda: kuniv.suite(["pay", "ask"], 2, forbid=["pay"])),
        (ValueError, "word 1: .* missing", lambda: kuniv.coverage(["a", None], 2)),
        (ValueError, "word 1: .* missing", lambda: kuniv.coverage([[1], [float("nan")]], 2)),
        (ValueError, "1 or more", lambda: kuniv.coverage(["a"], 0)),
        (ValueError, "distinct letters", lambda: kuniv.coverage(["ab"], 3, distinct=True)),
        (ValueError, "'z'", lambda: kuniv.suite("ab", 2, forbid=["az"])),
        (ValueError, "would fit", lambda: kuniv.coverage(["ab" * 50, "ba" * 50], 50)),
        (ValueError, "0 or more", lambda: kuniv.coverage(["ab"], 2).missing(-1)),
        (MemoryError, "memory", lambda: kuniv.coverage(["ab"], 100).missing()),
        (ValueError, "length 1", lambda: kuniv.suite("ab", 2, length=1)),
        (ValueError, "no ordering", lambda: kuniv.suite("ab", 2, forbid=["a", "b"])),
        (ValueError, "no letters", lambda: kuniv.suite(None, 2)),
        (ValueError, "as a list", lambda: kuniv.suite("pay,ask", 2)),
        (ValueError, "seed", lambda: kuniv.suite("ab", 2, seed=-1)),
        (
            ValueError,
            "another alphabet",
            lambda: kuniv.coverage(records(b"a") + records(b"a", alphabet="ab"), 1),
        ),
    ],
)
def test_mistakes_raise(error, message, call):
    with pytest.raises(error, match=message):
        call()
