"""Any kind of word as a str, bytes or a list, and back.

A package that nobody has imported has made no word, so its types are looked up in `sys.modules`.
"""

import sys
from collections import UserString
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from contextlib import suppress
from io import IOBase
from os import PathLike
from typing import Any

from ._letters import Letters
from ._record import Record

_HAS_MISSING = "the word has missing values, which are not letters: drop or fill them"
_BUILT_IN = frozenset({str, bytes, int, float, bool, tuple})


class MissingWord(TypeError, ValueError):
    """A missing value in place of a word. It has the wrong type too."""


class RecordsAsLetters(TypeError):
    """The records of a file in place of one word."""


def letters_of(word: Any) -> Letters:
    """The letters of a word, as the values that they hold."""
    if isinstance(word, (str, bytes)):
        return word
    if isinstance(word, (list, tuple)):
        return _values(word if isinstance(word, list) else list(word))
    if isinstance(word, bytearray):
        return bytes(word)
    if isinstance(word, Record):
        return word._letters()
    if isinstance(word, UserString) or _is_seq(word):
        return str(word)
    if _is_instance(word, "Bio.SeqRecord", "SeqRecord"):
        return letters_of(word.seq)
    if _is_instance(word, "pyarrow", "Scalar"):
        is_list = _is_instance(word, "pyarrow", "ListScalar")
        return letters_of(word.values if is_list else word.as_py())
    if _is_missing(word):
        raise MissingWord(f"{word!r} is a missing value, not a word: drop or fill it")
    if isinstance(word, (AbstractSet, Mapping, IOBase)) or is_table(word):
        raise TypeError(f"a word is a sequence of letters, and a {type(word).__name__} is not")
    if getattr(word, "ndim", 1) != 1:
        raise TypeError(f"a word has one dimension, not {word.ndim}: pick a row or a column")
    return _contents(word)


def words_of(words: Any, taker: str) -> Iterable[Any]:
    """The words of a collection. One word is refused, whose letters would pass for words."""
    may_be_file = isinstance(words, (str, PathLike, IOBase))
    if may_be_file or is_one_word(words) or isinstance(words, Mapping) or is_table(words):
        hint = "; kuniv.read gives those of a file" if may_be_file else ""
        raise TypeError(f"{taker} takes a sequence of words, not a {type(words).__name__}{hint}")
    found: Iterable[Any] = _as_arrow(words)
    return found


def labels_of(words: Any) -> Iterable[object]:
    """The index of a pandas Series. Other collections have no labels."""
    return words.index if _is_instance(words, "pandas", "Series") else ()


def is_one_word(word: object) -> bool:
    """Whether this is a string of some kind, which cannot be a collection of words."""
    return (
        isinstance(word, (str, bytes, bytearray, UserString, Record))
        or _is_seq(word)
        or _is_instance(word, "Bio.SeqRecord", "SeqRecord")
    )


def string_type(word: Letters | Record) -> type[Letters]:
    """Whether letters of this word go together as a str, as bytes or as a list."""
    if isinstance(word, Record):
        unit = word._origin[0]
        return str if unit == "chars" else bytes if unit == "bytes" else list
    return str if isinstance(word, str) else bytes if isinstance(word, bytes) else list


def is_table(value: object) -> bool:
    return hasattr(type(value), "columns")


def as_kind_of(word: Any, letters: Letters) -> Any:
    """The letters as the kind of thing that `word` is, or else as they are."""
    if isinstance(word, (str, bytes, list)):
        return letters
    if isinstance(word, Record):
        return word._as_word(letters)
    if isinstance(word, tuple):
        return tuple(letters)
    if isinstance(word, bytearray) and isinstance(letters, bytes):
        return bytearray(letters)
    if isinstance(word, UserString) or _is_seq(word):
        return type(word)(letters)
    if _is_instance(word, "Bio.SeqRecord", "SeqRecord"):
        return as_kind_of(word.seq, letters)
    if _is_array(word):
        return _array_like(word, letters)
    if _is_instance(word, "pandas", "Series"):
        column = sys.modules["pandas"].Series(letters, name=word.name, dtype=object)
        if set(letters) <= set(word.unique()):
            return column.astype(word.dtype)
        return column.infer_objects()
    return letters


def _contents(word: Any) -> Letters:
    word = _as_arrow(word)
    if hasattr(word, "to_pylist") or _is_instance(word, "polars", "Series"):
        values = word.to_pylist() if hasattr(word, "to_pylist") else word.to_list()
        if None in values:
            raise ValueError(_HAS_MISSING)
        return list(values)
    masked = sys.modules.get("numpy.ma")
    if getattr(word, "hasnans", False) or (masked and masked.is_masked(word)):
        raise ValueError(_HAS_MISSING)
    if hasattr(word, "__array__") and not hasattr(word, "tolist"):
        return letters_of(word.__array__())
    if _is_array(word) and word.dtype == "uint8":
        return bytes(word.tobytes())
    # tolist() would turn NumPy's times into integers.
    if hasattr(word, "tolist") and not (_is_array(word) and word.dtype.kind in "mM"):
        return _values(word.tolist())
    return _values(list(word))


def _values(tokens: list[Any]) -> list[Any]:
    """Opens Arrow scalars and tensors of no dimensions, which do not equal what they hold."""
    kinds = set(map(type, tokens)) - _BUILT_IN
    if not kinds:
        return tokens
    if Record in kinds:
        raise RecordsAsLetters("this takes one word, and got the records of a file: loop over them")
    if not any(hasattr(kind, "as_py") or _is_tensor(kind) for kind in kinds):
        return tokens
    return list(map(_value, tokens))


def _value(token: Any) -> Any:
    if hasattr(token, "as_py"):
        if (value := token.as_py()) is None:
            raise ValueError(_HAS_MISSING)
        return value
    if not _is_tensor(type(token)):
        return token
    if token.ndim != 0:
        raise TypeError("a letter is one value, not an array: pick a row or a column")
    if _is_array(token) and sys.modules["numpy"].ma.is_masked(token):
        raise ValueError(_HAS_MISSING)
    return token[()] if _is_array(token) else token.item()


def _is_tensor(kind: type) -> bool:
    # NumPy's scalars look like arrays, but they equal their values.
    numpy = sys.modules.get("numpy")
    is_scalar = numpy is not None and issubclass(kind, numpy.generic)
    return hasattr(kind, "ndim") and hasattr(kind, "item") and not is_scalar


def _as_arrow(value: Any) -> Any:
    """Data that only speaks Arrow's C interface as a pyarrow column; anything else as it is."""
    is_arrow = hasattr(value, "__arrow_c_stream__") or hasattr(value, "__arrow_c_array__")
    if not is_arrow or hasattr(value, "to_pylist") or hasattr(value, "__iter__"):
        return value
    import pyarrow

    return pyarrow.chunked_array(value if hasattr(value, "__arrow_c_stream__") else [value])


def _is_missing(value: Any) -> bool:
    if hasattr(value, "__len__"):
        return False
    try:
        return value is None or bool(value != value)  # noqa: PLR0124
    except TypeError:
        # pandas' NA does not even say whether it equals itself.
        return True


def _is_instance(value: object, module: str, kind: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def _is_seq(word: object) -> bool:
    return _is_instance(word, "Bio.Seq", "Seq") or _is_instance(word, "Bio.Seq", "MutableSeq")


def _is_array(word: object) -> bool:
    return _is_instance(word, "numpy", "ndarray")


def _array_like(word: Any, letters: Letters) -> Any:
    numpy = sys.modules["numpy"]
    if isinstance(letters, bytes):
        return numpy.frombuffer(bytearray(letters), "uint8")
    # A new letter may not fit the type, and NumPy would cut it short without a word.
    for dtype in (word.dtype, None) if word.dtype != object else ():
        with suppress(TypeError, ValueError, OverflowError):
            array = numpy.array(letters, dtype)
            if array.ndim == 1 and letters_of(array) == letters:
                return array
    return numpy.fromiter(letters, object, len(letters))
