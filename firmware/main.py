from istiwa.app import run
from istiwa.board import Board

run(Board())
