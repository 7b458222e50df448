"""Models: which words are valid."""

import os
from collections.abc import Callable, Hashable, Iterable
from typing import Any, BinaryIO, NamedTuple, TypeVar

from . import _kuniv
from ._notes import note

State = TypeVar("State", bound=Hashable)

Edge = tuple[int, int | None, int]
"""From a state, with a letter or silently, to a state. All three are numbers; 0 is the start."""


class Declare(NamedTuple):
    """The names of `activity` lines, some rules, and where each stands."""

    letters: list[str]
    rules: list[str]
    places: list[str]


class Machine(NamedTuple):
    name: str
    letters: list[Any]
    edges: list[Edge]
    finals: list[bool]


class Model:
    """Says which words are valid. Make one with `read`, `rules` or `explore`, and pass it as
    `model`. `a & b` has the rules of both. Rules that no word obeys raise ValueError.

    >>> files = Model.rules(["Precedence[open, read]", "Response[open, close]"])
    >>> nearest(["read"], model=files, ops="insert").word
    ['open', 'read', 'close']
    """

    def __init__(self) -> None:
        """The model under which every word is valid."""
        self._join([])

    @classmethod
    def read(
        cls, source: str | bytes | os.PathLike[Any] | BinaryIO, *, encoding: str | None = None
    ) -> "Model":
        """The model in a file, as `--model` reads it: Declare, DOT, or a table of transitions."""
        if hasattr(source, "read"):
            name = getattr(source, "name", None)
            name, contents = name if isinstance(name, str) else "stream", source.read()
            if not isinstance(contents, bytes):
                raise TypeError('read() decodes a file itself: open it in binary mode, "rb"')
        else:
            name, contents = os.fsdecode(source), None
        part, notes = _kuniv.read_model(name, contents, encoding)
        for text in notes:
            note(text)
        return cls._of([part])

    @classmethod
    def rules(cls, texts: str | Iterable[str]) -> "Model":
        """The model of some Declare rules, such as "Precedence[open, read]"."""
        rules = [texts] if isinstance(texts, str) else list(texts)
        if not all(isinstance(rule, str) for rule in rules):
            raise TypeError('a rule is a str, such as "Precedence[open, read]"')
        return cls._of([Declare([], rules, [f"rule {number}" for number in range(len(rules))])])

    @classmethod
    def explore(
        cls,
        start: State,
        moves: Callable[[State], Iterable[tuple[Hashable, State]]],
        final: Callable[[State], object] | None = None,
    ) -> "Model":
        """The machine of all the states that `moves` reaches from `start`.

        `moves(state)` yields each `(letter, next_state)`. A state is any hashable value, so it can
        hold variables, and an `if` in `moves` is a guard. A word may end in the states that are
        `final`, by default in all.

        >>> def moves(depth):
        ...     if depth < 2:
        ...         yield "(", depth + 1
        ...     if depth > 0:
        ...         yield ")", depth - 1
        >>> nearest("((()", model=Model.explore(0, moves, lambda depth: depth == 0)).distance
        1
        """
        if not (final is None or callable(final)):
            raise TypeError("final is a function that tells whether a word may end in a state")
        states, numbers = [start], {start: 0}
        letters: dict[Any, int] = {}
        edges: list[Edge] = []
        for number, state in enumerate(states):
            for move in moves(state):
                if not isinstance(move, (tuple, list)) or len(move) != 2:
                    raise TypeError(f"moves({state!r}) gave {move!r}, not (letter, next_state)")
                letter, target = move
                if numbers.setdefault(target, len(states)) == len(states):
                    states.append(target)
                edges.append((number, letters.setdefault(letter, len(letters)), numbers[target]))
                if len(edges) > _kuniv.MOST_EDGES:
                    raise ValueError(
                        f"a machine may have {_kuniv.MOST_EDGES} edges at most: "
                        f"has each variable a bound? The last state was {target!r}"
                    )
        finals = [final is None or bool(final(state)) for state in states]
        if not any(finals):
            raise ValueError(f"none of the {len(states)} states that the start reaches is final")
        name = f"the machine of {getattr(moves, '__name__', 'moves')}"
        return cls._of([Machine(name, list(letters), edges, finals)])

    @property
    def letters(self) -> list[Any]:
        """The letters that the model names."""
        return list(self._letters)

    @property
    def names(self) -> list[str]:
        """The name of each rule or machine."""
        return self._core.names()

    @classmethod
    def _of(cls, parts: Iterable[tuple[Any, ...]]) -> "Model":
        model = cls.__new__(cls)
        model._join(parts)
        return model

    def _join(self, parts: Iterable[tuple[Any, ...]]) -> None:
        # Plain tuples, so that a pickle names nothing but this class.
        self._parts = list(map(tuple, parts))
        self._core, self._letters = _kuniv.join_model(self._parts)

    def __and__(self, other: "Model") -> "Model":
        return self._of(self._parts + other._parts) if isinstance(other, Model) else NotImplemented

    def __eq__(self, other: object) -> bool:
        """Whether the two were made of the same."""
        return self._parts == other._parts if isinstance(other, Model) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self._letters))

    def __getstate__(self) -> dict[str, Any]:
        return {"parts": self._parts}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._join(state["parts"])

    def __repr__(self) -> str:
        names = self.names
        shown = "; ".join(names[:3]) + (f"; and {len(names) - 3} more" if len(names) > 3 else "")
        return f"<Model of {len(self._letters)} letters: {shown or 'no rules'}>"
