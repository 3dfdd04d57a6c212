from istiwa.app import run
from istiwa.hardware.board import Board

run(Board())
