"""The keywords that say which words are valid."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from . import _kuniv
from ._kinds import is_one_word, letters_of, words_of
from ._letters import Coded, Letters
from ._model import Model
from ._pictures import name_of
from ._words import Plain, Word


class Rules(NamedTuple):
    """A model, and how many words are required and forbidden. None stands for no keyword."""

    model: _kuniv.ModelCore | None
    required: int | None
    forbidden: int | None


def rules_of(
    model: Model | None, require: Iterable[Word] | None, forbid: Iterable[Word] | None
) -> tuple[Rules, tuple[Letters, ...]]:
    """The rules and their words: the model's letters, the required words, the forbidden ones."""
    if not (model is None or isinstance(model, Model)):
        hint = "Model.read(path) or Model.rules(texts) makes one"
        raise TypeError(f"model takes a kuniv.Model, not a {type(model).__name__}: {hint}")
    required, forbidden = _rule_words(require, "require"), _rule_words(forbid, "forbid")
    rules = Rules(
        None if model is None else model._core,
        None if require is None else len(required),
        None if forbid is None else len(forbidden),
    )
    return rules, (() if model is None else (model._letters,)) + required + forbidden


def _rule_words(words: Any, keyword: str) -> tuple[Letters, ...]:
    """The words of `require` or `forbid`. A string alone is one word."""
    if words is None:
        return ()
    try:
        return tuple(map(letters_of, [words] if is_one_word(words) else words_of(words, keyword)))
    except TypeError as error:
        error.args = (f"{keyword} takes a list of words: {error}",)
        raise


class Sightings:
    """Finds the letters that rules name and no word has, which may be misspelt."""

    def __init__(self) -> None:
        self._unseen: dict[Any, None] | None = None
        self._are_bytes = False

    def notice(self, word: Plain) -> None:
        if self._unseen is None:
            self._unseen = dict.fromkeys(letter for rule in word.rules for letter in rule)
            self._are_bytes = isinstance(word.letters, bytes)
        if self._unseen:
            own = _own_letters(word)
            self._unseen = {letter: None for letter in self._unseen if letter not in own}

    def warn(self) -> None:
        letters: Any = self._unseen or ()
        _kuniv.note_unseen([name_of(chr(each) if self._are_bytes else each) for each in letters])


def note_unseen(word: Plain, has_model: bool) -> None:
    """For a question about one word. That it lacks some of a model's letters means nothing."""
    own = _own_letters(word)
    if has_model and (not own or any(letter in own for letter in word.rules[0])):
        word = word._replace(rules=word.rules[1:])
    sightings = Sightings()
    sightings.notice(word)
    sightings.warn()


def _own_letters(word: Plain) -> Any:
    letters = word.letters.names if isinstance(word.letters, Coded) else word.letters
    return set(letters) if isinstance(letters, list) else letters
