"""Any kind of word as a str, bytes or a list, and back."""

import sys
from collections.abc import Hashable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from contextlib import suppress
from io import IOBase
from typing import Any, TypeAlias

Word: TypeAlias = Iterable[Hashable]
Letters: TypeAlias = str | bytes | list[Any]
Plain: TypeAlias = tuple[Letters, Letters | None]

_SHORTHANDS = {"dna": "ACGT", "rna": "ACGU", "protein": "ACDEFGHIKLMNPQRSTVWY"}


def plain(word: Word, alphabet: Word | None) -> Plain:
    """The word and its alphabet as two of one type."""
    letters = word if type(word) is str else _letters(word)
    return letters, None if alphabet is None else _alphabet(alphabet, letters)


def _letters(word: Any) -> Letters:
    if isinstance(word, (str, bytes, list)):
        return word
    if isinstance(word, tuple):
        return list(word)
    if isinstance(word, bytearray):
        return bytes(word)
    if isinstance(word, (AbstractSet, Mapping, IOBase)):
        raise TypeError(f"a word is a sequence of letters, and a {type(word).__name__} is not")
    if getattr(word, "ndim", 1) != 1:
        raise TypeError(f"a word has one dimension, not {word.ndim}: pick a row or a column")
    masked = sys.modules.get("numpy.ma")
    if getattr(word, "hasnans", False) or (masked and masked.is_masked(word)):
        raise ValueError("the word has missing values, which are not letters: drop or fill them")
    if _is_array(word) and word.dtype == "uint8":
        return bytes(word.tobytes())
    # tolist() would turn NumPy's times into integers.
    if hasattr(word, "tolist") and not (_is_array(word) and word.dtype.kind in "mM"):
        return list(word.tolist())
    return list(word)


def _alphabet(alphabet: Any, letters: Letters) -> Letters:
    if isinstance(alphabet, str) and (shorthand := _SHORTHANDS.get(alphabet.lower())):
        if not isinstance(letters, list) and letters != letters.upper():
            raise ValueError(f"the alphabet {alphabet!r} is in capitals: pass word.upper()")
        alphabet = shorthand.encode() if isinstance(letters, bytes) else shorthand
    if isinstance(alphabet, AbstractSet):
        alphabet = list(alphabet)
        with suppress(TypeError):
            alphabet = sorted(alphabet)
    given = _letters(alphabet)
    if isinstance(letters, list):
        if isinstance(given, str) and letters and set(given).isdisjoint(letters):
            raise ValueError("no character of the alphabet is in the word: give tokens as a list")
        return list(given)
    if isinstance(letters, bytes):
        if not isinstance(given, str):
            with suppress(TypeError, ValueError):
                return bytes(given)
        raise TypeError("the letters of bytes are integers below 256: give the alphabet as bytes")
    if isinstance(given, str):
        return given
    if all(isinstance(letter, str) and len(letter) == 1 for letter in given):
        return "".join(map(str, given))
    raise TypeError("the letters of a str are single characters: give the alphabet as a str")


def like(word: Any, letters: Letters) -> Any:
    """The letters as the kind of thing that `word` is, or else as they are."""
    if isinstance(word, (str, bytes, list)):
        return letters
    if isinstance(word, tuple):
        return tuple(letters)
    if isinstance(word, bytearray) and isinstance(letters, bytes):
        return bytearray(letters)
    if _is_array(word):
        return _array_like(word, letters)
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(word, pandas.Series):
        column = pandas.Series(letters, name=word.name, dtype=object)
        if set(letters) <= set(word.unique()):
            return column.astype(word.dtype)
        return column.infer_objects()
    return letters


def _is_array(word: object) -> bool:
    # NumPy is never imported here: if nobody has, this is no array.
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(word, numpy.ndarray)


def _array_like(word: Any, letters: Letters) -> Any:
    numpy = sys.modules["numpy"]
    if isinstance(letters, bytes):
        return numpy.frombuffer(bytearray(letters), "uint8")
    # A new letter may not fit the type, and NumPy would cut it short without a word.
    for dtype in (word.dtype, None) if word.dtype != object else ():
        with suppress(TypeError, ValueError, OverflowError):
            array = numpy.array(letters, dtype)
            if array.ndim == 1 and _letters(array) == letters:
                return array
    return numpy.fromiter(letters, object, len(letters))
