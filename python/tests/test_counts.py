"""Counts, minimal orderings and comparisons of coverages, against the definitions."""

import itertools
import pickle
import random
import re
import subprocess
import sys
from pathlib import Path

import pandas
import pytest

import kuniv

EXAMPLES = Path(__file__).parents[2] / "examples"
LOG = EXAMPLES / "orders.xes"


def has(word, short):
    rest = iter(word)
    return all(letter in rest for letter in short)


def holders(words, alphabet, k, distinct):
    every = (
        itertools.permutations(alphabet, k) if distinct else itertools.product(alphabet, repeat=k)
    )
    return {"".join(it): [at for at, word in enumerate(words) if has(word, it)] for it in every}


def is_minimal(words, ordering):
    parts = itertools.combinations(ordering, len(ordering) - 1)
    return all(any(has(word, part) for word in words) for part in parts)


def cases(count):
    rng = random.Random(1)

    def words(letters):
        some = ["".join(rng.choices(letters, k=rng.randrange(8))) for _ in range(4)]
        return ["".join(rng.sample(letters, len(letters))), *rng.choices(some, k=rng.randrange(9))]

    return [
        (words("abcd"), words("bcde"), rng.randint(1, 4), rng.random() < 0.3) for _ in range(count)
    ]


def copy(result):
    return pickle.loads(pickle.dumps(result))


def test_counts_and_minimal_orderings_match_the_definition_and_parts_add_up():
    for ours, theirs, k, distinct in cases(60):
        a, b, whole = (
            kuniv.coverage(words, k, distinct=distinct, counts=True)
            for words in (ours, theirs, ours + theirs)
        )
        found = holders(ours + theirs, "abcde", k, distinct)
        held = [(ordering, len(at), at[0]) for ordering, at in found.items() if at]
        missing = [ordering for ordering, at in found.items() if not at]
        for result in whole, copy(copy(a) | copy(b)):
            assert result.counts() == held
            assert result.rarest(7) == sorted(held, key=lambda row: row[1])[:7]
            assert result.missing(minimal=True) == [
                it for it in missing if is_minimal(ours + theirs, it)
            ]
            assert all(
                result.count(it) == len(at) and (it in result) == bool(at)
                for it, at in found.items()
            )
            assert "x" * k not in result and "b" * (k + 1) not in result


def test_comparisons_match_the_definition():
    for ours, theirs, k, distinct in cases(60):
        a, b = (
            kuniv.coverage(words, k, distinct=distinct, counts=True) for words in (ours, theirs)
        )
        in_a, in_b = (holders(words, "abcde", k, distinct) for words in (ours, theirs))
        both = [it for it in in_a if in_a[it] and in_b[it]]
        assert (a & b).orderings() == both
        assert (a - b).counts() == [
            (it, len(at), at[0]) for it, at in in_a.items() if at and not in_b[it]
        ]
        against = a.against(b)
        untested = sorted(
            (it for it in in_b if in_b[it] and not in_a[it]), key=lambda it: -len(in_b[it])
        )
        assert (against.covered, against.possible) == (len(both), b.covered)
        assert copy(against) == against != a and copy(against).missing() == untested
        assert against.missing(minimal=True) == [it for it in untested if is_minimal(ours, it)]
        assert against.holding_missing(theirs) == sorted({at for it in untested for at in in_b[it]})


def test_records_and_the_labels_of_a_series_name_the_cases():
    rarest = kuniv.coverage(kuniv.read(LOG), 2, counts=True).rarest(1)
    assert rarest == [kuniv.Held(["pack", "cancel"], 1, "111")]
    cases = pandas.read_csv(EXAMPLES / "log.csv").groupby("case")["activity"].agg(list)
    assert kuniv.coverage(cases[::-1], 1, counts=True).counts()[:2] == [
        (["edit"], 1, "A"),
        (["open"], 2, "B"),
    ]


def test_frames():
    log = kuniv.coverage(kuniv.read(LOG), 2, counts=True)
    assert log.to_pandas().set_index("ordering")["words"][("order", "check")] == 12
    assert list(log.to_pandas("minimal")) == ["ordering"] and len(log.to_pandas("missing", 3)) == 3
    tests = kuniv.coverage(kuniv.read(EXAMPLES / "tests.csv", wide=True), 2)
    untested = tests.against(log).to_pandas("minimal")
    assert tuple(untested.iloc[0]) == (("pack", "invoice"), 3, "103")
    assert list(log.against(log).to_pandas("missing")) == ["ordering", "words", "first"]


def test_what_was_not_kept_names_its_keyword():
    plain = kuniv.coverage(["abcab", "ba"], 5)
    for call in plain.counts, plain.rarest, plain.to_pandas, lambda: plain.count("abcab"):
        with pytest.raises(ValueError, match="counts=True"):
            call()
    for call in lambda: plain.missing(minimal=True), lambda: plain.at(2):
        with pytest.raises(ValueError, match="shorter=True"):
            call()
    with pytest.raises(ValueError, match="counts=True"):
        kuniv.coverage(["ab"], 2).report()


def test_dask_deals_out_the_counts_of_a_log_of_many_files(tmp_path):
    traces = re.findall(r"<trace>.*?</trace>", LOG.read_text(), re.DOTALL)
    for part in range(4):
        some = "".join(traces[3 * part : 3 * part + 3])
        (tmp_path / f"day-{part}.xes").write_text(f"<log>{some}</log>")
    script = """
import glob, operator, pickle, dask.bag, kuniv
from dask.distributed import Client
if __name__ == "__main__":
    with Client(n_workers=2, host="127.0.0.1", dashboard_address=None):
        paths = dask.bag.from_sequence(sorted(glob.glob("day-*.xes")))
        parts = paths.map(lambda path: kuniv.coverage(kuniv.read(path), 3, counts=True))
        with open("whole.pickle", "wb") as file:
            pickle.dump(parts.fold(operator.or_).compute(), file)
"""
    (tmp_path / "deal.py").write_text(script)
    subprocess.run([sys.executable, "deal.py"], cwd=tmp_path, check=True)
    joined = pickle.loads((tmp_path / "whole.pickle").read_bytes())
    whole = kuniv.coverage(kuniv.read(LOG), 3, counts=True)
    assert joined.counts() == whole.counts() and joined.at(2).rarest() == whole.at(2).rarest()
    assert joined.missing(minimal=True) == whole.missing(minimal=True)
