"""Files as records."""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from io import TextIOBase
from typing import Any, BinaryIO, Literal, TypeAlias

from . import _alphabets, _kuniv
from ._notes import note
from ._record import Record
from ._words import Word

Source: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes] | BinaryIO


def read(
    source: Source | Iterable[Source],
    *,
    format: str | None = None,
    letters: Literal["chars", "bytes", "words", "lines"] | None = None,
    per: Literal["line", "file"] | None = None,
    column: str | Sequence[str] | None = None,
    group: str | Sequence[str] | None = None,
    sort_by: str | Sequence[str] | None = None,
    time_format: str | None = None,
    where: Mapping[str, object] | str | Iterable[str] | None = None,
    split: str | None = None,
    wide: bool = False,
    skip_rows: int = 0,
    one_table: bool = False,
    sheet: str | None = None,
    alphabet: Word | None = None,
    alphabet_file: str | os.PathLike[str] | None = None,
    shared_alphabet: bool = False,
    fold_case: bool = False,
    keep_case: bool = False,
    encoding: str | None = None,
    threads: int | None = None,
    quiet: bool = False,
) -> Iterator[Record]:
    """The words of a path, of a binary file, or of a list of these, as the command reads them.

    It reads as the records are asked for. Each keyword is the flag of that name, and a list stands
    for a repeated flag. `where` is "NAME=VALUE", or a dict from each name to its value or values.
    The command's notes are given as InputWarning, unless `quiet`, and its errors as ValueError or
    OSError.

    >>> import io
    >>> (record,) = read(io.BytesIO(b">gene one\\nacgtNACGT\\n"), alphabet="dna", quiet=True)
    >>> record, index(record)
    (Record(id='gene', word='ACGTNACGT'), 2)
    """
    options = _kuniv.ReadOptions(
        {
            "format": format,
            "letters": letters,
            "per": per,
            "column": column,
            "group": group,
            "sort_by": sort_by,
            "time_format": time_format,
            "where": list(_conditions(where or {})),
            "split": split,
            "wide": wide,
            "skip_rows": skip_rows,
            "one_table": one_table,
            "sheet": sheet,
            "alphabet": _alphabet_flag(alphabet),
            "alphabet_file": alphabet_file,
            "shared_alphabet": shared_alphabet,
            "fold_case": fold_case,
            "keep_case": keep_case,
            "encoding": encoding,
            "threads": threads,
            "quiet": quiet,
        }
    )
    sources: Any = source if isinstance(source, Iterable) and not _is_one(source) else [source]
    return _records(list(map(_checked, sources)), options)


def _records(sources: list[Any], options: _kuniv.ReadOptions) -> Iterator[Record]:
    with ExitStack() as files:
        opened = [_opened(source, files) for source in sources]
        reader = _kuniv.Reader(list(map(_native, opened)), options)
        files.callback(reader.close)
        while True:
            try:
                batch = reader.next_batch()
            finally:
                for text in reader.take_notes():
                    note(text)
            if not batch:
                return
            yield from (Record(*fields) for fields in batch)


def _is_one(source: object) -> bool:
    return isinstance(source, (str, bytes, os.PathLike)) or hasattr(source, "read")


def _checked(source: Any) -> Any:
    if not _is_one(source):
        raise TypeError(f"read() takes a path or a binary file, not a {type(source).__name__}")
    if isinstance(source, TextIOBase):
        raise TypeError('read() decodes a file itself: open it in binary mode, "rb"')
    return source if hasattr(source, "read") else os.fsdecode(source)


def _opened(source: Any, files: ExitStack) -> Any:
    """Python opens pipes and devices itself, so that Ctrl-C can end a wait for them."""
    if source == "-":
        return sys.stdin.buffer
    if not isinstance(source, str) or os.path.isfile(source) or os.path.isdir(source):
        return source
    return files.enter_context(open(source, "rb")) if os.path.exists(source) else source


def _is_seekable(file: Any) -> bool:
    return hasattr(file, "seekable") and bool(file.seekable())


def _native(source: Any) -> tuple[str, Any]:
    """A path, or else a file's name and the method that reads it."""
    if isinstance(source, str):
        return source, None
    name = getattr(source, "name", None) or getattr(source, "path", None)
    name = os.fsdecode(name) if isinstance(name, (str, bytes, os.PathLike)) else "stream"
    # read1 gives what a pipe has, where read would wait for more.
    is_waiting = not _is_seekable(source) and hasattr(source, "read1")
    return "stdin" if name == "<stdin>" else name, source.read1 if is_waiting else source.read


def _conditions(where: Mapping[str, object] | str | Iterable[str]) -> Iterator[tuple[str, str]]:
    if isinstance(where, Mapping):
        for name, wanted in where.items():
            values = wanted if isinstance(wanted, (list, tuple, set, frozenset)) else [wanted]
            if not values or not all(
                type(value) is int or isinstance(value, str) for value in values
            ):
                raise TypeError(
                    f"where: give {name!r} a str, an int or some of those, not {wanted!r}"
                )
            yield from ((name, str(value)) for value in values)
        return
    for condition in [where] if isinstance(where, str) else where:
        name, equals, value = str(condition).partition("=")
        if not equals:
            raise ValueError(f'where: expected "NAME=VALUE", not {condition!r}')
        yield name.strip(), value


def _alphabet_flag(alphabet: Word | None) -> str | None:
    """A str is what the flag takes. Any other sequence is its letters, here a line each."""
    if alphabet is None or isinstance(alphabet, str):
        return alphabet
    letters = _alphabets.listed(alphabet)
    if isinstance(letters, bytes):
        return letters.decode()
    if not all(isinstance(letter, str) and "\n" not in letter for letter in letters):
        raise TypeError("the letters of a file are text: give each as a str of one line")
    return "".join(f"{letter}\n" for letter in letters)
