"""Which words break which rules."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from . import _kuniv
from ._kinds import words_of
from ._model import Model
from ._record import Record
from ._sets import WordSet
from ._words import Word


class Verdict(NamedTuple):
    """A `rule` or machine, the number of `words` that break it, and the `first` of them: a
    record's id, or else its place among the words, from 0."""

    rule: str
    words: int
    first: str | int | None


def check(
    words: Iterable[Word],
    model: Model | None = None,
    *,
    require: Iterable[Word] | None = None,
    forbid: Iterable[Word] | None = None,
    alphabet: Word | None = None,
    fold_case: bool = False,
) -> list[Verdict]:
    """A verdict on each rule and machine, in the order given.

    >>> check(["ab", "ba", "b"], Model.rules("Precedence[a, b]"))
    [Verdict(rule='Precedence[a, b]', words=2, first=1)]
    """
    if model is None and require is None and forbid is None:
        raise TypeError("there is nothing to check: give model, require or forbid")
    ids: dict[int | None, str] = {}

    def noting_ids() -> Iterator[Word]:
        for place, word in enumerate(words_of(words, "check()")):
            if isinstance(word, Record):
                ids[place] = word.id
            yield word

    given = WordSet("check()", noting_ids(), 1, False, forbid, alphabet, fold_case, model, require)
    return [Verdict(rule, count, ids.get(at, at)) for rule, count, at in _kuniv.check(given)]
