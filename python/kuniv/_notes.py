"""The command's notes, as warnings."""

import sys
from itertools import takewhile
from traceback import walk_stack
from warnings import warn


class InputWarning(UserWarning):
    """A note on input that is valid, but may not mean what its owner thinks."""


def note(text: str) -> None:
    """A note belongs to the user's line, however deep in this package it is made."""
    names = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(sys._getframe()))
    own_frames = len(list(takewhile(lambda name: name.startswith("kuniv."), names)))
    warn(text, InputWarning, stacklevel=1 + own_frames)
