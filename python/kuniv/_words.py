"""A word and its keywords, made ready for the native half."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from . import _alphabets
from ._case import Scheme
from ._kinds import letters_of
from ._letters import Coded, Letters
from ._record import Record

Word: TypeAlias = Iterable[Hashable]

_CAPITAL_BYTES = {byte: byte - 32 for byte in range(ord("a"), ord("z") + 1)}


class Plain(NamedTuple):
    """The `letters` that count, their `alphabet`, the word as it was `spelled`, and the words
    that `rules` name. If the letters are a str or bytes, so is all the rest."""

    letters: Letters | Coded
    alphabet: Letters | None
    spelled: Letters | Coded
    rules: Sequence[Letters]


def ready(word: Word, alphabet: Any, fold_case: bool, rules: Sequence[Letters] = ()) -> Plain | str:
    """As `plain`, but a str that needs nothing else stays one. For a short word, even making a
    Plain would take longer than the answer."""
    if type(word) is str and alphabet is None and not fold_case and not rules:
        return word
    return plain(word, alphabet, fold_case, rules)


def plain(word: Word, alphabet: Any, fold_case: bool, rules: Sequence[Letters] = ()) -> Plain:
    """A record brings its own alphabet and case rules; keywords that are given come first."""
    if alphabet is None and not (fold_case or rules or isinstance(word, Record)):
        own = word if type(word) is str else letters_of(word)
        return tuple.__new__(Plain, (own, None, own, ()))
    is_string = type(word) is type(alphabet) and type(word) in (str, bytes)
    if is_string and not (fold_case or rules or _alphabets.is_named(alphabet)):
        return tuple.__new__(Plain, (word, alphabet, word, ()))
    return _prepared(word, alphabet, fold_case, rules)


def _prepared(word: Word, alphabet: Any, fold_case: bool, rules: Sequence[Letters]) -> Plain:
    spelled: Letters | Coded
    declared, is_declared = None, alphabet is not None
    if isinstance(word, Record):
        unit, case, own, was_declared = word._origin
        spelled, scheme = word._as_written(), Scheme(unit, case)
        declared = list(own) if isinstance(own, tuple) else own
        is_declared |= was_declared
    else:
        spelled = letters_of(word)
        scheme = Scheme(None, "keep", isinstance(spelled, str))
    is_named = _alphabets.is_named(alphabet)
    if fold_case and scheme.case == "keep":
        scheme = scheme._replace(case="fold")
        declared = declared and scheme.letters(declared)
    if is_named and scheme.case == "fold":
        scheme = scheme._replace(case="upper")
    letters = scheme.word(spelled)
    if is_named:
        letters, declared = _over_named(letters, alphabet, scheme)
    if not rules and (is_named or alphabet is None):
        return Plain(letters, declared, spelled, ())

    listed = None if is_named or alphabet is None else scheme.letters(_alphabets.listed(alphabet))
    rules = [scheme.letters(rule) for rule in rules]
    if scheme.unit == "chars" and isinstance(letters, str) and _has_clusters(listed, *rules):
        letters, spelled = list(letters), list(str(spelled))
    sample = letters.names if isinstance(letters, Coded) else letters
    if listed is not None:
        declared = _spelled_like(listed, sample, scheme, "the alphabet")
    rules = [_rule(rule, sample, scheme, declared if is_declared else None) for rule in rules]
    return Plain(letters, declared, spelled, rules)


def reusable(alphabet: Any) -> Any:
    """An alphabet that several words can use, even if it came as an iterator."""
    is_ready = alphabet is None or isinstance(alphabet, str)
    return alphabet if is_ready else _alphabets.listed(alphabet)


def _over_named(
    letters: Letters | Coded, name: str, scheme: Scheme
) -> tuple[Letters | Coded, Letters]:
    sample = letters.names if isinstance(letters, Coded) else letters
    declared = _alphabets.named(name, sample)
    if scheme.case == "keep":
        if _alphabets.has_lower_case(sample):
            raise ValueError(f"the alphabet {name!r} is in capitals: pass fold_case=True")
    elif isinstance(letters, list) and isinstance(declared[0], int):
        # These numbers are bytes, as in a memoryview.
        letters = list(map(_CAPITAL_BYTES.get, letters, letters))
    return letters, declared


def _has_clusters(*words: Letters | None) -> bool:
    """Whether some letter is made of several code points, so that a str cannot hold it."""
    return any(len(letter) > 1 for word in words if isinstance(word, list) for letter in word)


def _spelled_like(letters: Letters, sample: Letters, scheme: Scheme, what: str) -> Letters:
    if scheme.unit == "chars" and isinstance(sample, list) and isinstance(letters, str):
        return list(letters)
    spelled = _alphabets.spelled_like(letters, sample, what)
    # As a token, "ß" folds to "ss".
    return scheme.letters(spelled) if isinstance(letters, str) and not scheme.unit else spelled


def _rule(rule: Letters, sample: Letters, scheme: Scheme, declared: Letters | None) -> Letters:
    if isinstance(rule, str) and scheme.unit != "chars" and _alphabets.has_long_tokens(sample):
        raise TypeError(
            f"the letters are tokens, so a rule is a list of them and not {rule!r}: "
            'one rule is written [["first", "second"]]'
        )
    if isinstance(sample, str) and _alphabets.has_long_tokens(rule):
        name = next(letter for letter in rule if _alphabets.has_long_tokens([letter]))
        raise TypeError(f"a rule has the letter {name!r}, so give the word as a list, not a str")
    rule = _spelled_like(rule, sample, scheme, "each rule")
    if declared is not None and (unknown := set(rule).difference(declared)):
        letter = next(letter for letter in rule if letter in unknown)
        raise ValueError(f"the letter {letter!r} of a rule is not in the declared alphabet")
    return rule
