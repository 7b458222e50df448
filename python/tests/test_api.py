import base64
import doctest
import io
import itertools
import pickle
import random
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pandas as pd
import pytest

import kuniv

# Results as version 0.1 pickled them.
STORED = base64.b64decode(
    "gASVbQEAAAAAAABdlCiMBWt1bml2lIwGQXJjaGVzlJOUKYGUKEsCSwRlfZSMBV9oZWFklIwEYWJiYZRzYmgBjAdOZWFy"
    "ZXN0lJOUKYGUfZQojAR3b3JklIwFYWJhYmKUjAhkaXN0YW5jZZRLAYwFY2lnYXKUjAYxPTFJMz2UjAdfc2NyaXB0lIwG"
    "aW5zZXJ0lF2USwFhjAFilIeUaAaMBGFhYmKUdWJoAYwHUHJvZmlsZZSTlCmBlH2UKIwDb3BzlIwEZWRpdJSMBWluZGV4"
    "lEsBjAFrlF2UKEsASwFLAmVoDl2UKEsBSwBLAmV1YmgBjAVSZWFjaJSTlEsASwKGlIGUaAGMCENpcmN1bGFylJOUKYGU"
    "fZQoaB1LAowIcm90YXRpb26USwF1YmgBjApEaWZmZXJlbmNllJOUKYGUfZQojAlsYXJnZXN0X2uUSwGMB3dpdG5lc3OU"
    "jAJiYZSMCndpdG5lc3NfaW6UjAZzZWNvbmSUdWJlLg=="
)

BANANABAN = [1, 0, 2, 0, 2, 0, 1, 0, 2]


def replay(word, edits):
    letters = list(word)
    for op, at, letter in reversed(edits):
        letters[at : at + (op != "insert")] = [] if op == "delete" else [letter]
    return letters


@pytest.mark.parametrize("name", [None, *kuniv.__all__])
def test_docstrings(name):
    item = getattr(kuniv, name) if name else kuniv
    test = doctest.DocTestParser().get_doctest(item.__doc__, vars(kuniv).copy(), "", None, 0)
    assert doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.parametrize(
    "word",
    [
        "bänänäbän",
        bytes(BANANABAN),
        bytearray(BANANABAN),
        BANANABAN,
        tuple((letter, None) for letter in BANANABAN),
        np.array(BANANABAN, "uint8"),
        np.repeat(np.array(BANANABAN, "uint8"), 2)[::2],
        np.array([BANANABAN, BANANABAN], ">i4").T[:, 1],
        np.array(BANANABAN[::-1], float)[::-1],
        np.array(BANANABAN, "datetime64[ns]"),
        np.array(list("bananaban")),
        pd.Series(BANANABAN, index=range(9, 0, -1), name="event"),
        pd.Series(list("bananaban"), dtype="category"),
        pd.Series(list("bananaban"), dtype="string"),
    ],
    ids=lambda word: type(word).__name__,
)
def test_every_kind_of_word_comes_back_as_its_kind(word):
    assert (kuniv.index(word), kuniv.arches(word)) == (2, [3, 7])
    for ops, k, distance in [("insert", 4, 3), ("delete", 0, 2), ("substitute", 3, 1)]:
        found = kuniv.nearest(word, k, ops=ops)
        assert found.distance == distance == kuniv.distance(word, k, ops=ops, algorithm="paper")
        assert list(found.word) == replay(word, found.edits)
        assert kuniv.index(found.word, alphabet=set(word)) == k
        assert pickle.loads(pickle.dumps(found)) == found
    for result in found.word, kuniv.absent(word), kuniv.normal_form(word, 2):
        assert type(result) is type(word)
        assert getattr(result, "dtype", None) == getattr(word, "dtype", None)


def test_new_letters_are_not_cut_to_fit():
    assert list(kuniv.nearest(np.array(["a"]), 1, alphabet=["a", "long"]).word) == ["a", "long"]
    assert list(kuniv.nearest(np.array([1], "int8"), 1, alphabet=[1, 300]).word) == [1, 300]
    column = pd.Series(["a"], dtype="category")
    assert list(kuniv.nearest(column, 1, alphabet=["a", "b"]).word) == ["a", "b"]


def test_tokens_are_told_apart_by_equality():
    assert hash(-1) == hash(-2)
    assert kuniv.index([-1, -2]) == kuniv.index(["a", 97]) == 1
    assert kuniv.index([1, 1.0, True]) == 3
    assert kuniv.compare([-1], [-2]).largest_k == kuniv.compare("a", b"a").largest_k == 0
    assert kuniv.compare("ab", ["a", "b"]) is None


def test_letters_sort_naturally_or_as_declared():
    assert kuniv.absent([10, 9, 10]) == [9, 9]
    assert kuniv.absent([10, 9]) == [9, 9]
    assert kuniv.absent([10, 9], alphabet=[10, 9]) == [10, 10]
    assert kuniv.absent(["b", 1]) == ["b", "b"]
    assert kuniv.absent("ACGN", alphabet="dna") == "T"
    assert kuniv.absent(b"ACG", alphabet="rna") == b"U"
    assert kuniv.absent("") is None


def test_absent_subsequences_are_listed_lazily():
    word = "abcd" * 3
    all_words = map("".join, itertools.product("abcd", repeat=4))
    expected = [short for short in all_words if not has(word, short)]
    assert list(kuniv.list_absent(word)) == expected
    assert kuniv.count_absent(word) == len(expected)
    huge = "".join(random.Random(1).choices("ACGT", k=5000))
    assert kuniv.count_absent(huge) > 2**64
    assert next(kuniv.list_absent(huge)) == kuniv.absent(huge)


def has(word, short):
    rest = iter(word)
    return all(letter in rest for letter in short)


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (ValueError, lambda: kuniv.distance("ab", 1, ops="insertion")),
        (ValueError, lambda: kuniv.distance("ab", 1, algorithm="fast")),
        (ValueError, lambda: kuniv.distances([], 1, ops="swap")),
        (TypeError, lambda: kuniv.distance("ab", 1, op="insert")),
        (TypeError, lambda: kuniv.distance("ab", 1.0)),
        (ValueError, lambda: kuniv.distance("ab", -1)),
        (ValueError, lambda: kuniv.distance("ab", 1, at_least=True, at_most=True)),
        (ValueError, lambda: kuniv.profile("ab", from_=2, to=1)),
        (MemoryError, lambda: kuniv.profile("ab", to=10**17)),
        (OverflowError, lambda: kuniv.nearest("ab", 10**30)),
        (ValueError, lambda: kuniv.nearest("ab", 1000000001)),
        (ValueError, lambda: kuniv.profile("ab", to=10**30)),
        (TypeError, lambda: kuniv.index({"a", "b"})),
        (TypeError, lambda: kuniv.index([[1], [2]])),
        (TypeError, lambda: kuniv.index(np.eye(2))),
        (TypeError, lambda: kuniv.index(pd.DataFrame({"a": [1]}))),
        (TypeError, lambda: kuniv.index(b"ab", alphabet="ab")),
        (TypeError, lambda: kuniv.index("ab", alphabet=["ab"])),
        (TypeError, lambda: kuniv.distances("ab", 1)),
        (TypeError, lambda: kuniv.distances({"id": "ab"}, 1)),
        (TypeError, lambda: kuniv.distances(["ab", float("nan")], 1)),
        (TypeError, lambda: kuniv.index(io.StringIO("ab"))),
        (ValueError, lambda: kuniv.index("ACGTacgt", alphabet="dna")),
        (ValueError, lambda: kuniv.index(["open", "save"], alphabet="open,save")),
        (ValueError, lambda: kuniv.index([1.0, float("nan")])),
        (ValueError, lambda: kuniv.index(["a", pd.NA])),
        (ValueError, lambda: kuniv.index(pd.Series(["a", None]))),
        (ValueError, lambda: kuniv.index(np.ma.array([1, 2], mask=[0, 1]))),
    ],
)
def test_mistakes_raise(error, call):
    with pytest.raises(error):
        call()


def test_a_target_out_of_reach_says_what_is_in_reach():
    with pytest.raises(kuniv.Unreachable) as caught:
        kuniv.distance("bananaban", np.int64(4), ops="substitute")
    error = pickle.loads(pickle.dumps(caught.value))
    assert str(error) == "at most 3 by substitution: 9 letters, alphabet of 3"
    assert (error.lowest, error.highest) == (0, 3)


def test_a_batch_matches_single_calls():
    rng = random.Random(2)
    words = ["".join(rng.choices("abc", k=rng.randrange(1, 30))) for _ in range(70_000)]
    assert kuniv.distances(iter(words), 3) == [kuniv.distance(word, 3) for word in words]
    assert kuniv.distances(pd.Series(["ab", "a"]), 1, alphabet=iter("ab"), threads=1) == [0, 1]


def test_profiles_go_into_numpy_and_pandas():
    whole = kuniv.profile("aaabbbaaa", ops="delete")
    assert np.array(whole).tolist() == [[0, 3], [1, 2], [2, 0]]
    assert whole.to_pandas().dtypes.tolist() == ["int64", "int64"]
    table = kuniv.profile("ab", ops="delete", to=2).to_pandas()
    assert table["distance"].isna().tolist() == [False, False, True]
    assert kuniv.profile("ab", from_=2**63, to=2**63).to_numpy()[0, 1] == 2**64 - 2


def test_results_draw_themselves_with_text_escaped():
    word = ["<b>", "&", "<b>"] * 300
    for result in kuniv.arches(word), *(kuniv.nearest(word, k) for k in (1, 299, 2000)):
        html = result._repr_html_()
        assert "&lt;b&gt;" in html and "<b>" not in html and len(html) < 60_000
    assert kuniv.arches("abba")._repr_html_().count("|") == 2
    assert ">-\nb<" in kuniv.nearest("aabb", 2)._repr_html_()
    assert "target index k" in kuniv.profile(word)._repr_svg_()


def test_stored_results_still_open():
    results = [
        kuniv.arches("abba"),
        kuniv.nearest("aabb", 2),
        kuniv.profile("ab"),
        kuniv.reach("ab", 2),
        kuniv.circular_index("aabb"),
        kuniv.compare("ab", "ba"),
    ]
    stored = pickle.loads(STORED)
    assert stored == results
    assert stored[1].edits == [("insert", 1, "b")]
    assert [old._repr_html_() for old in stored[:2]] == [new._repr_html_() for new in results[:2]]


def test_other_threads_run_during_a_long_call():
    ticks, is_done = [], threading.Event()

    def tick():
        while not is_done.wait(0.001):
            ticks.append(time.monotonic())

    word = "abcacb" * 5000
    ticker = threading.Thread(target=tick)
    ticker.start()
    start = time.monotonic()
    kuniv.distance(word, 2000, algorithm="paper")
    end = time.monotonic()
    is_done.set()
    ticker.join()
    assert sum(start < moment < end for moment in ticks) > 5


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("call", ["distance(word", "nearest(word", "distances([word] * 4"])
def test_ctrl_c_stops_a_call_that_would_take_hours(call):
    script = f"""
import os, signal, threading, kuniv
signal.signal(signal.SIGINT, signal.default_int_handler)
word = "abcacb" * 500_000
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
kuniv.{call}, 400_000, algorithm="paper")
"""
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, check=False, timeout=600
    )
    assert run.returncode == -signal.SIGINT
    assert run.stderr.endswith(b"KeyboardInterrupt\n")
