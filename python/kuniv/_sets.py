"""A set of words and the orderings that matter, made ready for the native half."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, Literal, TypeAlias

from . import _alphabets
from ._kinds import letters_of, string_type, words_of
from ._letters import Coded, Letters
from ._model import Model
from ._pictures import name_of
from ._record import Record
from ._rules import rules_of
from ._words import Plain, Word, plain, reusable

Kind: TypeAlias = Literal["str", "bytes", "list"]
"""How new words of a set are written."""

_KINDS: dict[type, Kind] = {str: "str", bytes: "bytes", list: "list"}


class WordSet:
    """Words over one alphabet. They can be gone through once, and are not kept.

    The first word says how the alphabet and the rules are spelled. If there is none,
    they speak for themselves.
    """

    def __init__(
        self,
        taker: str,
        words: Iterable[Word],
        k: int,
        distinct: bool,
        forbid: Iterable[Word] | None,
        alphabet: Word | None,
        fold_case: bool,
        model: Model | None = None,
        require: Iterable[Word] | None = None,
    ) -> None:
        self.k, self.distinct = k, bool(distinct)
        self._alphabet, self._fold_case = reusable(alphabet), fold_case
        self._types: set[type] = set()
        self._rest = enumerate(words_of(words, taker))
        self.rules, rules = rules_of(model, require, forbid)
        self._first = [self._plain(0, word, rules) for _, word in islice(self._rest, 1)]
        self.is_empty = not self._first
        example = self._first[0] if self._first else self._without_words(rules)
        self.alphabet, self.rule_words = example.alphabet, example.rules

    def __iter__(self) -> Iterator[Letters | Coded]:
        rest = (self._plain(number, word, ()) for number, word in self._rest)
        for number, word in enumerate(chain(self._first, rest)):
            if word.alphabet != self.alphabet and _listed(word.alphabet) != _listed(self.alphabet):
                raise ValueError(f"word {number} has another alphabet than word 0: pass alphabet")
            yield word.letters

    @property
    def kind(self) -> Kind:
        """The kind of the words so far. Words of several kinds give lists."""
        return _KINDS[next(iter(self._types))] if len(self._types) == 1 else "list"

    def show(self, letters: list[Any]) -> str:
        """A word as a message shows it."""
        names = (name_of(chr(letter) if self.kind == "bytes" else letter) for letter in letters)
        return (" → " if self.kind == "list" else "").join(names)

    def _plain(self, number: int, word: Word, rules: Sequence[Letters]) -> Plain:
        try:
            letters = word if isinstance(word, Record) else letters_of(word)
            self._types.add(string_type(letters))
            if str in self._types and bytes in self._types:
                raise TypeError("text and bytes have no letter in common: give words of one kind")
            return plain(letters, self._alphabet, self._fold_case, rules)
        except (TypeError, ValueError) as error:
            error.args = (f"word {number}: {error}",)
            raise

    def _without_words(self, rules: Sequence[Letters]) -> Plain:
        is_listed = self._alphabet is not None and not _alphabets.is_named(self._alphabet)
        example = self._alphabet if is_listed else rules[0][:0] if rules else ""
        self._types.add(string_type(example))
        return plain(example, self._alphabet, self._fold_case, rules)


def word_of(kind: Kind, letters: list[Any]) -> Any:
    return "".join(letters) if kind == "str" else bytes(letters) if kind == "bytes" else letters


def _listed(alphabet: Letters | None) -> list[Any] | None:
    return None if alphabet is None else list(alphabet)
