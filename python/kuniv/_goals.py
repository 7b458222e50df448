"""What the nearest word must be, from the keywords that say so."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from . import _kuniv
from ._kinds import is_one_word, letters_of, words_of
from ._letters import Coded, Letters
from ._pictures import name_of
from ._words import Plain, Word


class Goal(NamedTuple):
    """The keywords, for the native half to judge. Its words are that of `like`, then so many
    `required` ones, then so many `forbidden` ones."""

    k: int | None
    at_least: bool
    at_most: bool
    free_alphabet: bool
    exactly: bool
    like: bool
    required: int | None
    forbidden: int | None


def goal_of(
    k: int | None,
    at_least: bool,
    at_most: bool,
    require: Iterable[Word] | None,
    forbid: Iterable[Word] | None,
    exactly: bool,
    like: Word | None,
    free_alphabet: bool,
) -> tuple[Goal | int, tuple[Letters, ...]]:
    """The goal and its words."""
    has_words = require is not None or forbid is not None or like is not None
    if type(k) is int and not (has_words or at_least or at_most or exactly or free_alphabet):
        # The usual goal. For a short word, a Goal would take longer than the answer.
        return k, ()
    required, forbidden = rule_words(require, "require"), rule_words(forbid, "forbid")
    goal = Goal(
        k,
        bool(at_least),
        bool(at_most),
        bool(free_alphabet),
        bool(exactly),
        like is not None,
        None if require is None else len(required),
        None if forbid is None else len(forbidden),
    )
    return goal, (() if like is None else (letters_of(like),)) + required + forbidden


class Sightings:
    """Finds the letters that rules name and no word has, which may be misspelt."""

    def __init__(self) -> None:
        self._unseen: dict[Any, str] | None = None

    def notice(self, word: Plain) -> None:
        if self._unseen is None:
            is_bytes = isinstance(word.letters, bytes)
            named: Iterable[Any] = (letter for rule in word.rules for letter in rule)
            self._unseen = {each: name_of(chr(each) if is_bytes else each) for each in named}
        if self._unseen:
            letters = word.letters.names if isinstance(word.letters, Coded) else word.letters
            own: Any = set(letters) if isinstance(letters, list) else letters
            self._unseen = {each: name for each, name in self._unseen.items() if each not in own}

    def warn(self) -> None:
        _kuniv.note_unseen(list((self._unseen or {}).values()))


def note_unseen(word: Plain) -> None:
    sightings = Sightings()
    sightings.notice(word)
    sightings.warn()


def rule_words(words: Any, keyword: str) -> tuple[Letters, ...]:
    """The words of `require` or `forbid`. A string alone is one word."""
    if words is None:
        return ()
    try:
        return tuple(map(letters_of, [words] if is_one_word(words) else words_of(words, keyword)))
    except TypeError as error:
        error.args = (f"{keyword} takes a list of words: {error}",)
        raise
