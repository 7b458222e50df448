"""Absent subsequences and Simon's congruence. Blanks count as if they were not there."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from . import _kuniv
from ._results import Difference
from ._words import Word, like, plain


def absent(word: Word, *, alphabet: Word | None = None) -> Any:
    """The least of the shortest words that are not subsequences; None for an empty alphabet.

    >>> absent("bananaban")
    'abb'
    """
    found = _kuniv.absent(plain(word, alphabet), 0, 1)
    return like(word, found[0]) if found else None


def list_absent(
    word: Word, limit: int | None = None, *, alphabet: Word | None = None
) -> Iterator[Any]:
    """The shortest absent subsequences, lazily and in order, up to `limit` of them.

    >>> list(list_absent("abc", 3))
    ['aa', 'ba', 'bb']
    """
    letters, declared = plain(word, alphabet)
    given = letters[:], declared

    def in_doubling_batches() -> Iterator[Any]:
        start = 0
        while batch := _kuniv.absent(given, start, 2 * start + 1):
            yield from (like(word, found) for found in batch)
            start += len(batch)

    return islice(in_doubling_batches(), limit)


def count_absent(word: Word, *, alphabet: Word | None = None) -> int:
    """The number of shortest absent subsequences.

    >>> count_absent("abc")
    6
    """
    return _kuniv.count_absent(plain(word, alphabet))


def normal_form(word: Word, k: int, *, alphabet: Word | None = None) -> Any:
    """The shortest, then least, word with the same subsequences of length at most k.

    >>> normal_form("bananaban", 2)
    'abnabn'
    """
    return like(word, _kuniv.normal_form(plain(word, alphabet), k))


def compare(first: Word, second: Word, *, alphabet: Word | None = None) -> Difference | None:
    """Where the subsequences of two words part; None for equal words.

    >>> compare("abab", "abba")
    Difference(largest_k=2, witness='bba', witness_in='second')
    """
    (one, declared), (other, _) = plain(first, alphabet), plain(second, None)
    is_mixed = type(one) is not type(other)
    if is_mixed or isinstance(one, list):
        # One alphabet gives equal tokens of the two words equal numbers.
        one, other = list(one), list(other)
        declared = list(dict.fromkeys(one + other) if declared is None else declared)
    found = _kuniv.compare((one, declared), (other, declared))
    if found is None:
        return None
    largest_k, witness, in_first = found
    witness = witness if is_mixed else like(first if in_first else second, witness)
    return Difference(largest_k, witness, "first" if in_first else "second")
