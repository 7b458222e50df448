"""Few tests that cover all orderings."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, TypeAlias
from warnings import warn

from . import _kuniv, _pictures
from ._kinds import RecordsAsLetters, letters_of, words_of
from ._model import Model
from ._sets import WordSet, word_of
from ._words import Word, reusable

Progress: TypeAlias = Callable[[int, int], object]


class Suite(list[Any]):
    """A list of tests that the coverage engine has found complete.

    Their number comes from a search: no suite is smaller than `lower_bound`, and this one
    `is_least` only if the two meet. `steps` is the effort that the search spent, and `was_stopped`
    says whether Ctrl-C ended it. `gains` has the number of new orderings in each test. After
    `select`, `sources` has each test's place among the given words.
    """

    gains: list[int]
    lower_bound: int
    steps: int
    was_stopped: bool
    sources: list[int] | None = None

    @property
    def is_least(self) -> bool:
        return len(self) == self.lower_bound

    def _repr_html_(self) -> str:
        tests = "1 test" if len(self) == 1 else f"{len(self)} tests"
        bound = f"found by a search; no suite has fewer than {self.lower_bound}"
        rows = (
            (getattr(test, "id", number), letters_of(test)) for number, test in enumerate(self, 1)
        )
        caption = f"{tests}, {'the least possible' if self.is_least else bound}"
        return _pictures.tests(caption, rows)


def suite(
    alphabet: Word | None,
    k: int,
    *,
    existing: Iterable[Word] = (),
    distinct: bool = False,
    length: int | None = None,
    model: Model | None = None,
    require: Iterable[Word] | None = None,
    forbid: Iterable[Word] | None = None,
    seed: int = 0,
    effort: int | None = None,
    threads: int | None = None,
    fold_case: bool = False,
    progress: Progress | None = None,
) -> Suite:
    """Few new tests that cover all the orderings of length k that the `existing` tests do not.

    If the alphabet is None, it is that of the existing tests and the rules. A new test has at most
    `length` letters, obeys `model`, `require` and `forbid` and, with `distinct`, repeats no letter.
    `effort` counts steps, so a `seed` gives the same suite on any machine and any number of
    `threads`. `progress` is called with the best size so far and the lower bound, and Ctrl-C gives
    the best complete suite.

    >>> suite("abc", 2, existing=["abc"], distinct=True)
    ['cba']
    """
    try:
        alphabet = reusable(alphabet)
        are_tests = isinstance(alphabet, list) and any(isinstance(it, list) for it in alphabet)
    except RecordsAsLetters:
        are_tests = True
    if are_tests:
        raise TypeError("the alphabet comes first: for tests, write suite(None, k, existing=tests)")
    given = WordSet("existing", existing, k, distinct, forbid, alphabet, fold_case, model, require)
    if isinstance(alphabet, str) and "," in alphabet and given.is_empty:
        raise ValueError("a str is an alphabet of characters, commas too: give tokens as a list")
    tests, facts = _kuniv.suite(given, None, (length, seed, effort, threads), progress)
    return _suite((word_of(given.kind, test) for test in tests), facts)


def select(
    words: Iterable[Word],
    k: int,
    *,
    existing: Iterable[Word] = (),
    distinct: bool = False,
    model: Model | None = None,
    require: Iterable[Word] | None = None,
    forbid: Iterable[Word] | None = None,
    alphabet: Word | None = None,
    seed: int = 0,
    effort: int | None = None,
    threads: int | None = None,
    fold_case: bool = False,
    progress: Progress | None = None,
) -> Suite:
    """A few of the very words that are given, which cover all that they cover. See `suite`.

    What the `existing` tests cover needs no word. Words that break `model` or `require` are passed
    over.

    >>> select(["ab", "abc", "bc", "cba"], 2)
    ['abc', 'cba']
    >>> select(["ab", "abc", "bc", "cba"], 2, existing=["abc"])
    ['cba']
    """
    # A word that is an iterator would be used up by the search.
    kept = [
        list(word) if isinstance(word, Iterator) else word for word in words_of(words, "select()")
    ]
    words = chain(kept, words_of(existing, "existing"))
    given = WordSet("select()", words, k, distinct, forbid, alphabet, fold_case, model, require)
    sources, facts = _kuniv.suite(given, len(kept), (None, seed, effort, threads), progress)
    chosen = _suite((kept[source] for source in sources), facts)
    chosen.sources = sources
    return chosen


def _suite(tests: Iterable[Any], facts: tuple[list[int], int, int, bool]) -> Suite:
    found = Suite(tests)
    found.gains, found.lower_bound, found.steps, found.was_stopped = facts
    if found.was_stopped:
        warn("the search was interrupted; this is its best complete suite", stacklevel=3)
    return found
