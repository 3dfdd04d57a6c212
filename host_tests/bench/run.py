"""`make bench UF2=image`: measures and reports. A missed target is shown, and is not an error."""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from bench import emulated, peers
from bench.rows import Row
from istiwa_tools.boards import load_board
from istiwa_tools.build.slots import slot_blocks
from istiwa_tools.build.tree import release_files
from support.pico import Pico, check_image


def sizes():
    for name in ("esp32-p10", "picow-p10", "pico-max7219"):
        yield Row(f"One release: {name}", slot_blocks(release_files(load_board(name))), "blocks")


def rows_of(measure, image):
    return list(measure(image))


def on_the_emulator(image, measures):
    pico = Pico(image)
    pico.run(1)
    print("Emulated RP2040 at 125 MHz, four P10 panels,", end=" ")
    print(pico.execute("import sys; print(sys.version.split('; ')[1])"), flush=True)
    with ProcessPoolExecutor() as pool:
        for rows in pool.map(rows_of, measures, [image] * len(measures)):
            print(*rows, sep="\n", flush=True)


def main():
    measures = {measure.__name__: measure for measure in emulated.MEASURES}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=[*measures, "sizes", "peers"])
    only = parser.parse_args().only
    chosen = [measure for name, measure in measures.items() if not only or name in only]
    if chosen and os.environ.get("UF2"):
        try:
            image = check_image(os.environ["UF2"])
        except ValueError as error:
            parser.error(str(error))
        on_the_emulator(image, chosen)
    elif chosen:
        print("Times are skipped: they need `make bench UF2=path/to/RPI_PICO.uf2`.")
    if not only or "sizes" in only:
        print(*sizes(), sep="\n")
    if not only or "peers" in only:
        print("\n" + peers.report(), end="")


if __name__ == "__main__":
    main()
