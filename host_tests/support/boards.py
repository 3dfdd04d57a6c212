"""A shipped board with another panel."""

from istiwa_tools.boards import load_board


def board_with(name, **panel):
    board = load_board(name)
    board["panel"] |= panel
    return board
