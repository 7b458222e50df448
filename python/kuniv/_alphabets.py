"""A declared alphabet, spelled like the word that it is for."""

from collections.abc import Set as AbstractSet
from contextlib import suppress
from typing import Any

from . import _kuniv
from ._kinds import letters_of
from ._letters import Letters


def is_named(alphabet: object) -> bool:
    return alphabet is not None and _kuniv.named_alphabet(alphabet) is not None


def named(name: str, word: Letters) -> Letters:
    """The capitals of "dna", "rna" or "protein"."""
    capitals = _kuniv.named_alphabet(name) or ""
    if isinstance(word, str):
        return capitals
    if isinstance(word, bytes):
        return capitals.encode()
    tokens = set(word)
    if _are_all(bytes, tokens):
        return _as_tokens(capitals.encode(), tokens, "the alphabet")
    if _are_all(int, tokens) and not tokens.isdisjoint((capitals + capitals.lower()).encode()):
        return list(capitals.encode())
    return _as_tokens(capitals, tokens, "the alphabet")


def has_lower_case(word: Letters) -> bool:
    if not isinstance(word, list):
        return word != word.upper()
    tokens = set(word)
    if _are_all(int, tokens):
        return not tokens.isdisjoint(range(ord("a"), ord("z") + 1))
    texts = (token for token in tokens if isinstance(token, (str, bytes)))
    return any(len(text) == 1 and text != text.upper() for text in texts)


def has_long_tokens(word: Letters) -> bool:
    return isinstance(word, list) and not all(map(_is_character, word))


def listed(alphabet: Any) -> Letters:
    """The letters of an alphabet in its order. A set has none, so it is sorted if it can be."""
    if isinstance(alphabet, AbstractSet):
        alphabet = letters_of(list(alphabet))
        with suppress(TypeError):
            alphabet = sorted(alphabet)
    return letters_of(alphabet)


def spelled_like(letters: Letters, word: Letters, what: str) -> Letters:
    """The letters in the word's type. Letters that could never equal the word's are refused."""
    if isinstance(word, list):
        return letters if isinstance(letters, list) else _as_tokens(letters, set(word), what)
    if isinstance(word, bytes):
        if not isinstance(letters, str):
            with suppress(TypeError, ValueError):
                return bytes(ord(each) if isinstance(each, bytes) else each for each in letters)
        raise TypeError(f"the letters of bytes are integers below 256: give {what} as bytes")
    if isinstance(letters, str):
        return letters
    if all(map(_is_character, letters)):
        return "".join(map(str, letters))
    raise TypeError(f"the letters of a str are single characters: give {what} as a str")


def _as_tokens(string: str | bytes, tokens: set[Any], what: str) -> list[Any]:
    are_characters = all(map(_is_character, tokens))
    if isinstance(string, bytes):
        if _are_all(bytes, tokens):
            return [bytes([byte]) for byte in string]
        if _are_all(str, tokens):
            raise TypeError(f"the letters of the word are text: give {what} as text too")
    elif not are_characters and tokens.isdisjoint(string):
        raise ValueError(f"no character of {what} is in the word: give tokens as a list")
    return list(string)


def _is_character(letter: object) -> bool:
    return isinstance(letter, str) and len(letter) == 1


def _are_all(kind: type, tokens: set[Any]) -> bool:
    return bool(tokens) and all(isinstance(token, kind) for token in tokens)
