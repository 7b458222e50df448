"""The installed command, on a terminal."""

import re

import pytest


@pytest.mark.parametrize("command", ["arches", "nearest -k 3"])
def test_pictures_have_colour_unless_it_is_unwanted(terminal, command):
    command = f"kuniv {command} --word bananaban"
    coloured, plain = terminal(command), terminal(command, NO_COLOR="1")
    assert "\x1b[" in coloured and "\x1b" not in plain
    assert re.sub(r"\x1b\[\d+m", "", coloured) == plain


def test_long_work_shows_the_time_left(terminal):
    terminal("""awk 'BEGIN { for (i = 0; i < 500000; i++) printf "abcacb" }' > long""")
    screen = terminal("exec kuniv distance long -k 400000 --algorithm paper", until=" left")
    assert re.search(r"\d+%, .* left", screen)


def test_a_terminal_is_not_read_by_accident(terminal):
    assert terminal("kuniv index; echo $?").endswith("or pipe something in\n2\n")
