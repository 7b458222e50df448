"""Rules, a model word and a free alphabet as targets, against a search over real edits."""

import io
import itertools
import json
import pickle
import random
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import kuniv

pytestmark = pytest.mark.filterwarnings("ignore:the rules name letters")

OPS = ["edit", "insert", "delete", "substitute"]


def has(word, short):
    rest = iter(word)
    return all(letter in rest for letter in short)


def spectrum(word, k):
    return set(itertools.combinations(word, k))


def neighbours(word, ops):
    for at in range(len(word) + 1):
        if ops in ("edit", "insert"):
            yield from (word[:at] + new + word[at:] for new in "abc")
        if ops in ("edit", "delete"):
            yield word[:at] + word[at + 1 :]
        if ops in ("edit", "substitute") and at < len(word):
            yield from (word[:at] + new + word[at + 1 :] for new in "abc")


def searched(word, ops, meets, most=3):
    """The distance if it is at most `most`."""
    words = {word}
    for distance in range(most + 1):
        if any(map(meets, words)):
            return distance
        words = (
            {near for each in words for near in neighbours(each, ops)} if distance < most else ()
        )
    return None


def replay(word, edits):
    letters = list(word)
    for op, at, letter in reversed(edits):
        assert op != "delete" or letters[at] == letter
        letters[at : at + (op != "insert")] = [] if op == "delete" else [letter]
    return letters


TARGETS = [
    (
        {"require": ["ab", "cb"], "forbid": ["ba"]},
        lambda word: has(word, "ab") and has(word, "cb") and not has(word, "ba"),
    ),
    (
        {"require": ["ab", "bb"], "exactly": True},
        lambda word: spectrum(word, 2) == {("a", "b"), ("b", "b")},
    ),
    (
        {"like": "abca", "k": 2},
        lambda word: all(spectrum(word, k) == spectrum("abca", k) for k in (1, 2)),
    ),
    ({"free_alphabet": True, "k": 2}, lambda word: kuniv.index(word) == 2),
]


@pytest.mark.parametrize("ops", OPS)
@pytest.mark.parametrize(("target", "meets"), TARGETS, ids=["rules", "exactly", "like", "free"])
def test_against_real_edits(target, meets, ops):
    rng = random.Random(3)
    words = ["".join(rng.choices("abc", k=rng.randrange(6))) for _ in range(12)]
    options = {"ops": ops, "alphabet": "abc", **target}
    distances = kuniv.distances(words, **options)
    assert kuniv.distances([tuple(word) for word in words], **options) == distances
    for word, distance in zip(words, distances, strict=True):
        assert searched(word, ops, meets) == (
            None if distance is None or distance > 3 else distance
        )
        if distance is None:
            with pytest.raises(kuniv.Unreachable):
                kuniv.nearest(word, **options)
            continue
        found = pickle.loads(pickle.dumps(kuniv.nearest(word, **options)))
        assert found.distance == len(found.edits) == distance == kuniv.distance(word, **options)
        assert meets(found.word) and list(found.word) == replay(word, found.edits)
        columns = re.findall(r">(.)\n(.)<", found._repr_html_())
        assert "".join(old for old, _ in columns).replace("-", "") == word
        assert "".join(new for _, new in columns).replace("-", "") == found.word


def test_a_script_may_mix_kinds():
    found = kuniv.nearest("xaab", require=["aabc"], forbid=["x"])
    assert (found.edits, found.cigar) == ([("delete", 0, "x"), ("insert", 4, "c")], "1D3=1I")


def test_a_free_alphabet_says_what_it_keeps():
    found = kuniv.nearest("bananan", 3, free_alphabet=True)
    assert (found.distance, found.kept) == (1, "an")
    assert kuniv.nearest((3, 1, 1, 1), 3, free_alphabet=True, at_least=True).kept == (1,)
    assert kuniv.nearest("bananan", 3).kept is None


def test_rules_take_the_kind_and_the_case_of_the_word():
    assert kuniv.nearest(np.array([7, 9]), require=[np.array([7, 8, 9])]).word.tolist() == [7, 8, 9]
    assert kuniv.nearest(b"ac", require=b"abc").word == b"abc"
    assert kuniv.nearest("Ac", require="aBC", fold_case=True).word == "Abc"
    (gene,) = kuniv.read(io.BytesIO(b">gene\nacgt\n"), alphabet="dna")
    assert kuniv.nearest(gene, require=["att"], forbid=["tg"]).distance == 1
    assert kuniv.distance("ACGT", 4, like=gene) == 0
    log = io.BytesIO(b"case,act\n1,Ship\n1,pay\n2,pay\n2,ship\n3,ask\n")
    traces = kuniv.read(log, column="act", group="case", fold_case=True, quiet=True)
    assert kuniv.distances(traces, require=iter([["PAY", "ship"]]), ops="insert") == [1, 0, 2]


def test_a_log_gives_what_the_command_gives(tmp_path):
    log, rules = Path(__file__).parents[2] / "examples" / "orders.xes", tmp_path / "rules.txt"
    rules.write_text("invoice,pay\npay,ship\n")
    flags = [log, "--require-file", rules, "--forbid=cancel,refund", "--json", "--quiet"]
    rows = subprocess.check_output([sys.executable, "-m", "kuniv", "distance", *flags])
    found = kuniv.distances(
        kuniv.read(log), require=kuniv.read(rules, split=","), forbid=[["cancel", "refund"]]
    )
    assert found == [json.loads(row)["distance"] for row in rows.splitlines()]
    assert len(set(found)) > 2


def test_a_batch_may_mix_kinds_of_word():
    assert kuniv.distances(["ba", ["x", "b"], ("a", "b")], require=[["a", "b"]]) == [1, 1, 0]


@pytest.mark.parametrize(
    ("error", "word", "keywords"),
    [
        (TypeError, "ab", {"like": "ab"}),
        (TypeError, "ab", {"free_alphabet": True}),
        (TypeError, "ab", {"require": [b"ab"]}),
        (TypeError, [1, 2], {"require": [1, 2]}),
        (TypeError, ["pay", "a"], {"require": ["pay", "a"]}),
        (ValueError, "ab", {"k": 1, "require": ["a"]}),
        (ValueError, "ab", {"k": 1, "like": "a", "free_alphabet": True}),
        (ValueError, "ab", {"k": 1, "like": "a", "at_least": True}),
        (ValueError, "ab", {"k": 1, "like": "a", "algorithm": "paper"}),
        (ValueError, "ab", {"exactly": True}),
        (ValueError, "ab", {"exactly": True, "require": ["a"], "forbid": ["b"]}),
        (ValueError, "ab", {"exactly": True, "require": ["a", "ab"]}),
        (ValueError, "ab", {"require": ["c"], "alphabet": "ab"}),
        (ValueError, "ab", {"k": 1, "threads": 0}),
        (kuniv.Unreachable, "ab", {"require": ["ab"], "forbid": ["a"]}),
    ],
)
def test_mistakes_raise(error, word, keywords):
    for call in kuniv.distance, kuniv.nearest:
        with pytest.raises(error):
            call(word, **keywords)


def test_a_job_past_the_limit_is_not_called_out_of_reach():
    with pytest.raises(ValueError, match="word 1: too hard"):
        kuniv.distances(["ab", list(range(1000)) * 2], 5, free_alphabet=True)


def test_answers_do_not_depend_on_threads():
    word = "".join(random.Random(4).choices("abc", k=200_000))
    assert kuniv.nearest(word, 900, threads=1) == kuniv.nearest(word, 900, threads=3)


@pytest.mark.parametrize(
    "call",
    [
        lambda: kuniv.distance("abab", forbid=["az"]),
        lambda: kuniv.nearest(b"abab", require=[b"az"]),
        lambda: kuniv.distances([["a"], ["b"]], like=["a", "b", "z"], k=2),
        lambda: kuniv.coverage(["ab"], 2, alphabet="abz"),
        lambda: kuniv.coverage(["ab"], 2, forbid=["az"]),
        lambda: kuniv.suite(b"abz", 2, existing=[b"ab"]),
    ],
)
def test_a_letter_that_no_word_has_gets_a_warning_in_the_callers_line(call):
    with pytest.warns(kuniv.InputWarning, match='[(:] ?"z"\\)?$') as caught:
        call()
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_a_letter_that_some_word_has_gets_no_warning():
    assert kuniv.distances(["a", "b"], forbid=["ab"]) == [0, 0]
    assert kuniv.coverage(["a", "b"], 1, alphabet="ab").covered == 2
    assert len(kuniv.suite("ab", 1)) == 1
