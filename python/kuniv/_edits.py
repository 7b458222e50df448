"""The index, and the edits that change it."""

from collections.abc import Iterable
from typing import Literal, TypeAlias

from . import _kuniv
from ._goals import goal_of
from ._kinds import as_kind_of, words_of
from ._letters import decoded
from ._model import Model
from ._pictures import SHOWN
from ._results import Arches, Circular, Nearest, Ops, Profile, Reach
from ._rules import Sightings, note_unseen
from ._words import Plain, Word, plain, ready, reusable

Algorithm: TypeAlias = Literal["auto", "paper"]

_BATCH_WORDS = 1 << 16
_BATCH_LETTERS = 1 << 27


def index(word: Word, *, alphabet: Word | None = None, fold_case: bool = False) -> int:
    """The largest k such that every word of length k over the alphabet is a subsequence.

    >>> index("abba"), index("abba", alphabet="abc")
    (2, 0)
    """
    return _kuniv.index(ready(word, alphabet, fold_case))


def arches(word: Word, *, alphabet: Word | None = None, fold_case: bool = False) -> Arches:
    """The end of each arch: of each shortest stretch, in turn, that holds the whole alphabet.

    >>> arches("bananaban")
    [3, 7]
    """
    given = plain(word, alphabet, fold_case)
    ends = Arches(_kuniv.arches(given))
    ends._head = decoded(given.spelled, SHOWN + 1)
    return ends


def circular_index(
    word: Word, *, alphabet: Word | None = None, fold_case: bool = False
) -> Circular:
    """The highest index over all rotations. The rotation is 0 if none gains.

    >>> circular_index("aabb")
    Circular(index=2, rotation=1)
    """
    return Circular(*_kuniv.circular_index(plain(word, alphabet, fold_case)))


def distance(
    word: Word,
    k: int | None = None,
    *,
    ops: Ops = "edit",
    at_least: bool = False,
    at_most: bool = False,
    model: Model | None = None,
    require: Iterable[Word] | None = None,
    forbid: Iterable[Word] | None = None,
    exactly: bool = False,
    like: Word | None = None,
    free_alphabet: bool = False,
    alphabet: Word | None = None,
    fold_case: bool = False,
    algorithm: Algorithm = "auto",
    threads: int | None = None,
) -> int:
    """The fewest edits that bring the word to index k, or to the target that keywords name.

    Raises Unreachable if none do.

    >>> distance("bananaban", 4), distance("ab", 10**20)
    (3, 199999999999999999998)
    >>> distance("bananan", 3, free_alphabet=True), distance("ba", require=["ab"], forbid=["ba"])
    (1, 2)
    """
    goal, rules = goal_of(
        k, at_least, at_most, model, require, forbid, exactly, like, free_alphabet
    )
    given = ready(word, alphabet, fold_case, rules)
    if rules and not isinstance(given, str):
        note_unseen(given, model is not None)
    return _kuniv.distance(given, goal, (ops, algorithm, threads))


def distances(
    words: Iterable[Word],
    k: int | None = None,
    *,
    ops: Ops = "edit",
    at_least: bool = False,
    at_most: bool = False,
    model: Model | None = None,
    require: Iterable[Word] | None = None,
    forbid: Iterable[Word] | None = None,
    exactly: bool = False,
    like: Word | None = None,
    free_alphabet: bool = False,
    alphabet: Word | None = None,
    fold_case: bool = False,
    algorithm: Algorithm = "auto",
    threads: int | None = None,
) -> list[int | None]:
    """The distance of each word; None where the target is out of reach.

    >>> distances(["aabb", "abab", "ab"], 2, ops="substitute")
    [2, 0, None]
    """
    words = words_of(words, "distances()")
    alphabet = reusable(alphabet)
    goal, rules = goal_of(
        k, at_least, at_most, model, require, forbid, exactly, like, free_alphabet
    )
    found: list[int | None] = []
    batch: list[Plain | str] = []
    letters, sightings = 0, Sightings()
    for word in words:
        try:
            given = ready(word, alphabet, fold_case, rules)
            if rules and not isinstance(given, str):
                sightings.notice(given)
        except (TypeError, ValueError) as error:
            error.args = (f"word {len(found) + len(batch)}: {error}",)
            raise
        batch.append(given)
        letters += len(given if isinstance(given, str) else given.letters)
        if len(batch) == _BATCH_WORDS or letters > _BATCH_LETTERS:
            found += _kuniv.distances(batch, len(found), goal, (ops, algorithm, threads))
            batch, letters = [], 0
    sightings.warn()
    return found + _kuniv.distances(batch, len(found), goal, (ops, algorithm, threads))


def nearest(
    word: Word,
    k: int | None = None,
    *,
    ops: Ops = "edit",
    at_least: bool = False,
    at_most: bool = False,
    model: Model | None = None,
    require: Iterable[Word] | None = None,
    forbid: Iterable[Word] | None = None,
    exactly: bool = False,
    like: Word | None = None,
    free_alphabet: bool = False,
    alphabet: Word | None = None,
    fold_case: bool = False,
    algorithm: Algorithm = "auto",
    threads: int | None = None,
) -> Nearest:
    """A word that meets the target with the fewest edits, of the same kind as the input.

    Raises Unreachable if there is none, and an error that is both a ValueError and an
    OverflowError if it is too long to hold.

    >>> found = nearest("bananaban", 0)
    >>> found
    Nearest(word='ananaan', distance=2, cigar='1D5=1D2=')
    >>> found.edits[0]
    Edit(op='delete', at=0, letter='b')
    """
    goal, rules = goal_of(
        k, at_least, at_most, model, require, forbid, exactly, like, free_alphabet
    )
    given = ready(word, alphabet, fold_case, rules)
    if rules and not isinstance(given, str):
        note_unseen(given, model is not None)
    letters, cigar, script, (kept, broken) = _kuniv.nearest(given, goal, (ops, algorithm, threads))
    return Nearest(
        as_kind_of(word, letters),
        len(script[1]),
        cigar,
        script,
        given[: SHOWN + 1] if isinstance(given, str) else decoded(given.spelled, SHOWN + 1),
        None if kept is None else as_kind_of(word, kept),
        broken,
    )


def profile(
    word: Word,
    *,
    ops: Ops = "edit",
    from_: int | None = None,
    to: int | None = None,
    points: int | None = None,
    alphabet: Word | None = None,
    fold_case: bool = False,
    algorithm: Algorithm = "auto",
    threads: int | None = None,
) -> Profile:
    """The distance for each k from `from_` to `to`, or for only `points` of them, evenly spaced.

    By default it has each k in reach, up to the word's length.

    >>> dict(profile("aaabbbaaa", ops="delete"))
    {0: 3, 1: 2, 2: 0}
    """
    return Profile(
        ops,
        *_kuniv.profile(
            plain(word, alphabet, fold_case), (from_, to, points), (ops, algorithm, threads)
        ),
    )


def reach(
    word: Word,
    budget: int,
    *,
    ops: Ops = "edit",
    alphabet: Word | None = None,
    fold_case: bool = False,
    algorithm: Algorithm = "auto",
    threads: int | None = None,
) -> Reach:
    """The lowest and highest index that at most `budget` edits reach.

    >>> reach("bananaban", 3)
    Reach(lowest=0, highest=4)
    """
    return Reach(*_kuniv.reach(plain(word, alphabet, fold_case), budget, (ops, algorithm, threads)))
