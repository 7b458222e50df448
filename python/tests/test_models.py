"""Models: making, joining and storing them, and the questions that take one."""

import io
import itertools
import pickle
import random
from pathlib import Path

import pytest

import kuniv
from kuniv import Model

EXAMPLES = Path(__file__).parents[2] / "examples"
FILES = Model.rules(["Precedence[open, read]", "Response[open, close]"])

pytestmark = pytest.mark.filterwarnings("ignore::kuniv.InputWarning")


def brackets(depth):
    if depth < 2:
        yield "(", depth + 1
    if depth > 0:
        yield ")", depth - 1


def test_a_log_is_checked_and_repaired():
    model = Model.read(EXAMPLES / "orders.decl")
    traces = list(kuniv.read(EXAMPLES / "orders.xes"))
    broken = [verdict for verdict in kuniv.check(traces, model=model) if verdict.words]
    assert broken == [("Precedence[invoice, pay]", 2, "108"), ("Precedence[pay, ship]", 1, "106")]
    repairs = [kuniv.nearest(trace, model=model, ops="indel") for trace in traces]
    assert [found.distance for found in repairs] == kuniv.distances(
        traces, model=model, ops="indel"
    )
    assert [found.broken for found in repairs][4:6] == [[], ["Precedence[pay, ship]"]]
    assert not any(verdict.words for verdict in kuniv.check([it.word for it in repairs], model))


def test_explored_machines_against_their_paths():
    rng = random.Random(19)
    for _ in range(20):
        edges = [(rng.randrange(4), rng.choice("ab"), rng.randrange(4)) for _ in range(7)]

        def moves(state, edges=edges):
            return [(letter, to) for source, letter, to in edges if source == state]

        def is_valid(word):
            states = {0}
            for letter in word:
                states = {to for state in states for own, to in moves(state) if own == letter}
            return any(state % 2 == 0 for state in states)

        model = Model.explore(0, moves, lambda state: state % 2 == 0)
        words = ["".join(word) for n in range(5) for word in itertools.product("ab", repeat=n)]
        distances = kuniv.distances(words, model=model)
        assert [distance == 0 for distance in distances] == list(map(is_valid, words))
        assert all(is_valid(kuniv.nearest(word, model=model).word) for word in words)


def test_letters_may_be_any_values_and_are_folded_like_the_word():
    model = Model.explore(0, lambda n: [((None, (1, 2), 3)[n], n + 1)] if n < 3 else [], bool)
    assert kuniv.nearest([3], model=model, ops="insert").word == [None, (1, 2), 3]
    assert kuniv.distance(["OPEN", "Close"], model=FILES & Model.rules("Init[open]")) == 2
    assert kuniv.distance(["OPEN", "Close"], model=Model.rules("Init[open]"), fold_case=True) == 0


def test_rules_of_several_keywords_have_their_own_names():
    for letter in "xy":
        found = kuniv.nearest(["read"], model=FILES, require=[[letter, "read"]])
        assert found.broken == ["Precedence[open, read]", f"require {letter} → read"]
    assert kuniv.check([b"ba"], require=b"ab") == [("require ab", 1, 0)]
    assert kuniv.nearest("ab", 2).broken is None


def test_models_join_and_pickle():
    machine = Model.explore(0, brackets, lambda depth: depth == 0)
    joined = machine & Model.rules("Existence2[(]") & Model()
    opened = pickle.loads(pickle.dumps(joined))
    assert opened == joined != machine
    assert (opened.letters, opened.names) == (
        ["(", ")"],
        ["the machine of brackets", "Existence2[(]"],
    )
    assert kuniv.distance("()", model=opened) == 2
    assert b"kuniv._" not in pickle.dumps(joined)


def test_a_model_goes_to_other_processes():
    bag = pytest.importorskip("dask.bag")
    parts = bag.from_sequence([[["read"]], [["open", "close"]]], npartitions=2)
    found = parts.map(kuniv.distances, model=FILES, ops="insert")
    assert found.compute(scheduler="processes", num_workers=2) == [[2], [0]]


def test_notes_are_warnings():
    dot = b"digraph { s [shape=point]; s -> p; p -> p [label=a]; x -> p [label=b] }"
    with pytest.warns(kuniv.InputWarning, match='passes them: "x"'):
        model = Model.read(io.BytesIO(dot))
    with pytest.warns(kuniv.InputWarning, match='no edge for these letters.*"c"'):
        kuniv.check(["abc"], model)
    with pytest.warns(kuniv.InputWarning, match='"close"'):
        kuniv.distances([["open"], ["read"]], model=FILES)
    with pytest.warns(kuniv.InputWarning, match='"open"'):
        kuniv.distance(["Open"], model=FILES)
    with pytest.warns(kuniv.InputWarning, match="word 1 breaks forbid ba"):
        kuniv.coverage(["ab", "ba"], 2, forbid=["ba"])


@pytest.mark.filterwarnings("error")
def test_one_trace_need_not_have_all_of_a_models_letters():
    assert kuniv.distance(["open"], model=FILES) == 1


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (
            ValueError,
            "rule 1: 'Precedes' is not",
            lambda: Model.rules(["Init[a]", "Precedes[a, b]"]),
        ),
        (ValueError, r"clash.*Init\[b\]", lambda: Model.rules("Init[a]") & Model.rules("Init[b]")),
        (
            ValueError,
            "clash",
            lambda: kuniv.distance("a", model=Model.rules("Init[a]"), forbid="a"),
        ),
        (ValueError, "a bound", lambda: Model.explore(0, lambda n: [("a", n + 1)])),
        (ValueError, "is final", lambda: Model.explore(0, brackets, lambda depth: depth > 2)),
        (TypeError, "not .letter, next_state", lambda: Model.explore(0, lambda n: ["ab"])),
        (TypeError, "Model.read", lambda: kuniv.distance("a", model="rules.decl")),
        (TypeError, "as a list", lambda: kuniv.distance("open", model=FILES)),
        (TypeError, "nothing to check", lambda: kuniv.check(["a"])),
        (ValueError, "model cannot be used with k", lambda: kuniv.distance(["a"], 1, model=FILES)),
        (ValueError, "Model.read", lambda: list(kuniv.read(EXAMPLES / "shop.dot"))),
        (OSError, "gone.decl", lambda: Model.read("gone.decl")),
    ],
)
def test_mistakes_raise(error, message, call):
    with pytest.raises(error, match=message):
        call()
