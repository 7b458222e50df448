"""The names, calls, results and pickles of every release keep working.

Each folder of `releases` has one release's `calls.txt`, with an expression on each line, and what
that release made of them. To add a release, write its calls, install it, and run
`python test_releases.py FOLDER`. The folders of earlier releases never change.
"""

import base64
import inspect
import io
import json
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kuniv

HERE = Path(__file__).parent
RELEASES = sorted(results.parent for results in HERE.glob("releases/*/results.jsonl"))

# The public attributes of each result. A release is held to those that it had.
ATTRIBUTES = {
    "Circular": ["index", "rotation"],
    "Contribution": ["covered", "gain", "only"],
    "Coverage": [
        "k",
        "words",
        "alphabet",
        "possible",
        "covered",
        "share",
        "missing",
        "invalid",
        "log",
    ],
    "Difference": ["largest_k", "witness", "witness_in"],
    "Edit": ["op", "at", "letter"],
    "Held": ["ordering", "words", "first"],
    "Model": ["letters", "names"],
    "Nearest": ["word", "distance", "cigar", "edits", "kept"],
    "Profile": ["ops", "index", "k", "distance"],
    "Reach": ["lowest", "highest"],
    "Record": ["id", "word"],
    "Suite": ["gains", "lower_bound", "is_least", "steps", "was_stopped", "sources"],
    "Unreachable": ["lowest", "highest"],
    "Verdict": ["rule", "words", "first"],
}


def outcome(call):
    """What a call returns or raises."""
    names = {"io": io, "kuniv": kuniv, "np": np, "pd": pd}
    try:
        result = eval(call, names)
        return list(result) if isinstance(result, Iterator) else result
    except (TypeError, ValueError, OverflowError, OSError) as error:
        return error


def described(value):
    """A result as JSON, with its type and everything that a caller sees of it."""
    kind = type(value).__name__
    if kind in ATTRIBUTES:
        seen = {name: getattr(value, name) for name in ATTRIBUTES[kind]}
        if kind == "Coverage":
            seen["missing"] = value.missing(20)
            # Only some results have these.
            with suppress(ValueError):
                seen["counts"] = value.counts(20)
            with suppress(ValueError):
                seen["minimal"] = value.missing(20, minimal=True)
        elif kind == "Record":
            # These show the alphabet, the case rules and the spelling that a record keeps.
            seen |= {"absent": kuniv.absent(value), "spelled": spelled(value)}
        elif kind == "Suite":
            seen["items"] = list(value)
        return {"type": kind} | {name: described(each) for name, each in seen.items()}
    if isinstance(value, Exception):
        return {"type": kind}
    if isinstance(value, (np.ndarray, pd.Series)):
        return {"type": kind, "dtype": str(value.dtype), "items": described(value.tolist())}
    if type(value) is list:
        return [described(item) for item in value]
    if isinstance(value, (bytes, bytearray, list, tuple)):
        return {"type": kind, "items": described(list(value))}
    return value


def spelled(record):
    return kuniv.nearest(record, 0, at_least=True).word


def settled(description):
    """A description without the choice among equally good answers, which a release may change."""
    match description:
        case {"type": "Nearest", "word": word, "distance": distance}:
            return "Nearest", kind_of(word), distance
        case {"type": "Difference", "largest_k": largest_k}:
            return "Difference", largest_k
        case {"type": "Suite", "items": tests, "gains": gains}:
            return "Suite", {kind_of(test) for test in tests}, sum(gains)
        case list():
            return [settled(item) for item in description]
    return description


def kind_of(word):
    return (word["type"], word.get("dtype")) if isinstance(word, dict) else type(word)


def holds(new, old):
    """Whether a description has all that an older one has."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(name in new and holds(new[name], old[name]) for name in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def parameters(name):
    item = getattr(kuniv, name)
    if not inspect.isfunction(item):
        return []
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(item).parameters.values()
    ]


def stored_results():
    for release in RELEASES:
        for line in (release / "results.jsonl").read_text().splitlines():
            stored = json.loads(line)
            yield pytest.param(stored, id=f"{release.name} {stored['call']}")


@pytest.mark.parametrize("stored", list(stored_results()))
def test_a_call_gives_what_it_gave_and_its_pickle_opens_whole(stored):
    assert holds(settled(described(outcome(stored["call"]))), settled(stored["result"]))
    if "pickle" not in stored:
        return
    opened = pickle.loads(base64.b64decode(stored["pickle"]))
    assert holds(described(opened), stored["result"])
    again = pickle.loads(pickle.dumps(opened))
    assert described(again) == described(opened)
    assert str(again) == str(opened)
    if type(opened).__name__ in ATTRIBUTES and not isinstance(opened, Exception):
        assert isinstance(opened, kuniv.Difference) or again == opened
    for method in "_repr_html_", "_repr_svg_":
        if hasattr(opened, method):
            assert getattr(opened, method)().startswith("<")


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_names_keep_their_arguments(release):
    for name, old in json.loads((release / "names.json").read_text()).items():
        assert name in kuniv.__all__
        new = parameters(name)
        for place, (argument, kind, default) in enumerate(old):
            (found,) = (each for each in new if each[0] == argument)
            assert kind == "KEYWORD_ONLY" or (new[place] == found and found[1] == kind)
            assert default in (None, found[2])


def record(release):
    names = (f"{json.dumps(name)}: {json.dumps(parameters(name))}" for name in kuniv.__all__)
    (release / "names.json").write_text("{\n" + ",\n".join(names) + "\n}\n")
    with (release / "results.jsonl").open("w") as results:
        for call in (release / "calls.txt").read_text(encoding="utf-8").splitlines():
            if not call or call.startswith("#"):
                continue
            result = outcome(call)
            stored = {"call": call, "result": described(result)}
            if b"kuniv" in (pickled := pickle.dumps(result, protocol=4)):
                stored["pickle"] = base64.b64encode(pickled).decode()
            print(json.dumps(stored), file=results)


if __name__ == "__main__":
    record(Path(sys.argv[1]))
