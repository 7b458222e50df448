"""Which orderings a set of words covers."""

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import log10
from operator import index
from os import PathLike
from pathlib import Path
from sys import maxsize
from typing import Any, Literal, NamedTuple, overload

from . import _kuniv
from ._kinds import labels_of, letters_of, words_of
from ._letters import Coded, Letters, decoded
from ._model import Model
from ._pictures import name_of
from ._record import Record
from ._sets import Kind, WordSet, word_of
from ._words import Word, plain

_LONGEST_EXPLAINED = 4
"""Up to this k the shorter orderings cost little, and are kept unasked."""


class Held(NamedTuple):
    """An ordering, how many words hold it, and the first that does: its id, or else its place."""

    ordering: Any
    words: int
    first: str | int


class Coverage:
    """Which orderings of length `k` a set of words covers. `coverage` makes it.

    `ordering in a` tells whether one is covered. `a | b` is the coverage of the words of both.
    `a - b` and `a & b` are `a` with just the orderings that `b` lacks, or has too. It draws itself
    in a notebook.
    """

    def __init__(
        self,
        core: _kuniv.CoverageCore,
        letters: list[Any],
        kind: Kind,
        rules: list[str],
    ) -> None:
        # The core knows each letter by its place in `letters`.
        self._core, self._letters, self._kind = core, letters, kind
        self._rules = rules

    @property
    def k(self) -> int:
        """The length of an ordering."""
        return self._core.k

    @property
    def words(self) -> int:
        """The number of words, with every repeat."""
        return self._core.words

    @property
    def alphabet(self) -> Any:
        """The letters, as declared or else sorted."""
        return word_of(self._kind, list(self._letters))

    @property
    def possible(self) -> int:
        """The number of orderings that `distinct` and the rules leave possible."""
        return self._core.possible

    @property
    def covered(self) -> int:
        """The number of possible orderings that some word holds."""
        return self._core.covered

    @property
    def share(self) -> float:
        """`covered` over `possible`. It is 1 only if nothing is missing."""
        return self._core.share

    @property
    def invalid(self) -> int | None:
        """The number of words that break a rule, if there is a `model` or `require`."""
        return self._core.invalid

    @property
    def log(self) -> "Coverage | None":
        """The coverage of the log that this one was measured `against`."""
        core = self._core.log()
        return None if core is None else Coverage(core, self._letters, self._kind, self._rules)

    def at(self, k: int) -> "Coverage":
        """The coverage of the same words at a smaller k. It needs `shorter`."""
        core = self._core.at(k) if 1 <= index(k) <= self.k else None
        if core is None:
            hint = ": pass shorter=True to coverage()" if 1 <= k < self.k else ""
            raise ValueError(f"this result has no orderings of length {k}{hint}")
        return Coverage(core, self._letters, self._kind, self._rules)

    def missing(self, limit: int | None = None, *, minimal: bool = False) -> list[Any]:
        """The orderings that no word holds, in the alphabet's order, up to `limit` of them.

        With `minimal`, only those whose shorter subsequences are all covered. Against a log that
        has counts, its commonest come first.

        >>> found = coverage(["abc", "cab"], 3, distinct=True)
        >>> found.missing(), found.missing(minimal=True)
        (['acb', 'bac', 'bca', 'cba'], ['acb'])
        """
        return self._list("minimal" if minimal else "missing", limit)[0]

    def orderings(self, limit: int | None = None) -> list[Any]:
        """The covered orderings, in the alphabet's order, up to `limit` of them."""
        return self._list("covered", limit)[0]

    def count(self, ordering: Word) -> int:
        """How many words hold an ordering, or 0 if it is not covered. It needs `counts`."""
        return self._core.count(self._places_of(ordering))

    def counts(self, limit: int | None = None) -> list[Held]:
        """The covered orderings with their counts, in the alphabet's order. It needs `counts`."""
        return list(map(Held, *self._list("counts", limit)))

    def rarest(self, limit: int | None = None) -> list[Held]:
        """As `counts`, but from those that the fewest words hold.

        >>> coverage(["abc", "abc", "acb"], 2, counts=True).rarest(2)
        [Held(ordering='cb', words=1, first=2), Held(ordering='bc', words=2, first=0)]
        """
        return list(map(Held, *self._list("rarest", limit)))

    def to_pandas(
        self,
        rows: Literal["counts", "rarest", "missing", "minimal"] = "counts",
        limit: int | None = None,
    ) -> Any:
        """One of the lists as a DataFrame, with the columns `ordering`, `words` and `first`.

        Missing orderings have the last two only against a log with counts, which they describe.
        An ordering of tokens is a tuple here, so that it can be an index.
        """
        import pandas

        if rows not in ("counts", "rarest", "missing", "minimal"):
            raise ValueError(f'rows must be "counts", "rarest", "missing" or "minimal": {rows!r}')
        orderings, words, first = self._list(rows, limit)
        if self._kind == "list":
            orderings = list(map(tuple, orderings))
        frame = pandas.DataFrame({"ordering": pandas.Series(orderings, dtype=object)})
        if rows in ("counts", "rarest") or self._core.log_has_counts:
            frame = frame.assign(words=pandas.Series(words, dtype="int64"), first=first)
        return frame

    def against(self, log: "Coverage") -> "Coverage":
        """This coverage where only what `log` covers is possible: how much of what happens the
        tests try.

        >>> log = coverage(["abc", "abc", "ba"], 2, counts=True)
        >>> tested = coverage(["cab"], 2).against(log)
        >>> tested.share, tested.missing()
        (0.25, ['ac', 'bc', 'ba'])
        """
        if not isinstance(log, Coverage):
            raise TypeError(f"against() takes the coverage() of a log, not a {type(log).__name__}")
        return self._combine("against", log)

    def holding_missing(self, words: Iterable[Word], *, fold_case: bool = False) -> list[int]:
        """The places of those words that hold a missing ordering, such as the traces of a log that
        do something untested.

        >>> coverage(["abc"], 2).holding_missing(["ac", "cb", "abc", "aa"])
        [1, 3]
        """
        places = self._places()
        variants: dict[tuple[int, ...], int] = {}
        numbers = [
            variants.setdefault(tuple(places[x] for x in decoded(w) if x in places), len(variants))
            for w in _spelled(words_of(words, "holding_missing()"), fold_case)
        ]
        holds_missing = self._core.probe(list(variants))
        return [place for place, number in enumerate(numbers) if holds_missing[number]]

    @overload
    def report(self, path: None = None, *, title: str = "") -> str: ...
    @overload
    def report(self, path: str | PathLike[str], *, title: str = "") -> None: ...
    def report(self, path: str | PathLike[str] | None = None, *, title: str = "") -> str | None:
        """Writes one HTML page with nothing outside it, or returns it if there is no path.

        It needs `counts`. `title` says what was measured.
        """
        page = self._core.html(self._names(), self._kind == "list", _text(title), self._rules)
        if path is None:
            return page.decode()
        Path(path).write_bytes(page)
        return None

    def __contains__(self, ordering: Word) -> bool:
        return self._core.contains(self._places_of(ordering))

    def __or__(self, other: "Coverage") -> "Coverage":
        return self._combine("join", other) if isinstance(other, Coverage) else NotImplemented

    def __sub__(self, other: "Coverage") -> "Coverage":
        return self._combine("difference", other) if isinstance(other, Coverage) else NotImplemented

    def __and__(self, other: "Coverage") -> "Coverage":
        if not isinstance(other, Coverage):
            return NotImplemented
        return self._combine("intersection", other)

    def _combine(self, how: str, other: "Coverage") -> "Coverage":
        kinds = {each._kind for each in (self, other) if each._letters} or {self._kind}
        if kinds == {"str", "bytes"}:
            raise ValueError("these results cannot be joined: one is of text, and one of bytes")
        letters = list(dict.fromkeys(self._letters + other._letters))
        if self._core.is_declared or other._core.is_declared:
            declared = self._letters if self._core.is_declared else other._letters
            letters = list(dict.fromkeys(declared + letters))
        else:
            with suppress(TypeError):
                letters = sorted(letters)
        places = {letter: place for place, letter in enumerate(letters)}
        ours, theirs = ([places[letter] for letter in each._letters] for each in (self, other))
        kind = kinds.pop() if len(kinds) == 1 else "list"
        core = self._core.combine(how, ours, other._core, theirs)
        return Coverage(core, letters, kind, self._rules)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Coverage):
            return NotImplemented
        ours, theirs = ((each.words, each.covered, each.alphabet) for each in (self, other))
        if ours != theirs:
            return False
        if self.log is not None or other.log is not None:
            return self.log == other.log and self.orderings() == other.orderings()
        # Two sets of one size are equal if their union is no larger.
        try:
            return (self | other).covered == self.covered
        except ValueError:
            return False

    def __repr__(self) -> str:
        counts = f"covered={_count(self.covered)}, possible={_count(self.possible)}"
        return f"Coverage(k={self.k}, words={self.words}, {counts})"

    def __getstate__(self) -> dict[str, Any]:
        return {
            "core": self._core.to_bytes(),
            "letters": self._letters,
            "kind": self._kind,
            "rules": self._rules,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._letters, self._kind = state["letters"], state["kind"]
        self._rules = state.get("rules", [])
        self._core = _kuniv.CoverageCore(len(self._letters), state["core"])

    def _repr_svg_(self) -> str:
        return self._core.svg(self._names(), self._kind == "list")

    def _names(self) -> list[str]:
        is_bytes = self._kind == "bytes"
        return [name_of(chr(each) if is_bytes else each) for each in self._letters]

    def _places(self) -> dict[Any, int]:
        return {letter: place for place, letter in enumerate(self._letters)}

    def _places_of(self, ordering: Word) -> list[int]:
        """A letter outside the alphabet gets a place that no letter has."""
        places, (letters,) = self._places(), _spelled([ordering], fold_case=False)
        return [places.get(letter, len(places)) for letter in decoded(letters)]

    def _list(self, which: str, limit: int | None) -> tuple[list[Any], list[int], list[str | int]]:
        places, words, first = self._core.listing(which, maxsize if limit is None else index(limit))
        letters, k = [self._letters[place] for place in places], self.k
        orderings = [word_of(self._kind, letters[at : at + k]) for at in range(0, len(letters), k)]
        return orderings, words, first


class Contribution(NamedTuple):
    """The orderings that one word holds: all, those new after the words before it, and those
    that no other word holds."""

    covered: int
    gain: int
    only: int


def coverage(
    words: Iterable[Word],
    k: int,
    *,
    distinct: bool = False,
    model: Model | None = None,
    require: Iterable[Word] | None = None,
    forbid: Iterable[Word] | None = None,
    alphabet: Word | None = None,
    fold_case: bool = False,
    counts: bool = False,
    shorter: bool | None = None,
) -> Coverage:
    """Which words of length k, the orderings, are a subsequence of at least one of the words.

    With `distinct`, orderings repeat no letter. Only those count that a valid word holds: one of
    `model`, with the words of `require` and none of `forbid`. The words are read as they come,
    and are not kept.

    With `counts`, the result knows how many words hold each ordering, and the ids of a few: those
    of records, or the labels of a pandas Series. With `shorter`, it has the orderings of each
    smaller k too, which tell the minimal missing ones. That is the default up to k = 4, and with
    `counts`.

    >>> found = coverage(["abc", "cab"], 2, distinct=True)
    >>> found, found.missing(10)
    (Coverage(k=2, words=2, covered=5, possible=6), ['ba'])
    """
    ids: deque[str | None] = deque()
    if counts:
        words = _noting_ids(words_of(words, "coverage()"), labels_of(words), ids)
    if shorter is None:
        shorter = counts or index(k) <= _LONGEST_EXPLAINED
    given = WordSet("coverage()", words, k, distinct, forbid, alphabet, fold_case, model, require)
    core, letters, rules = _kuniv.coverage(given, ids if counts else None, bool(shorter))
    return Coverage(core, letters, given.kind, rules)


def contributions(
    words: Iterable[Word],
    k: int,
    *,
    distinct: bool = False,
    model: Model | None = None,
    require: Iterable[Word] | None = None,
    forbid: Iterable[Word] | None = None,
    alphabet: Word | None = None,
    fold_case: bool = False,
) -> list[Contribution]:
    """What each word adds to the `coverage` of all.

    >>> contributions(["abc", "cab"], 2)
    [Contribution(covered=3, gain=3, only=2), Contribution(covered=3, gain=2, only=2)]
    """
    given = WordSet(
        "contributions()", words, k, distinct, forbid, alphabet, fold_case, model, require
    )
    return list(map(Contribution._make, _kuniv.contributions(given)))


def _noting_ids(
    words: Iterable[Word], labels: Iterable[object], ids: deque[str | None]
) -> Iterator[Word]:
    """The words. The id of each joins `ids` as it is read."""
    labels = iter(labels)
    for word in words:
        label = next(labels, None)
        label = word.id if isinstance(word, Record) else label
        ids.append(None if label is None else _text(label))
        yield word


def _spelled(words: Iterable[Word], fold_case: bool) -> Iterator[Letters | Coded]:
    for word in words:
        letters = word if isinstance(word, Record) else letters_of(word)
        yield plain(letters, None, fold_case, ()).letters


def _text(value: object) -> str:
    # The native half takes no lone surrogates.
    return str(value).encode(errors="backslashreplace").decode()


def _count(number: int) -> str:
    # Python refuses to write an integer of thousands of digits.
    return str(number) if number < 10**30 else f"about 10**{round(log10(number))}"
