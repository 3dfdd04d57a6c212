"""A report, written once for the terminal and for an A4 page. All its text stays text."""

import base64
import io
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from istiwa import VERSION
from istiwa_tools.words import LANGUAGES

_WIDTH_IN_A_FILE = 120


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Marked:
    """A cell or a paragraph that stands out. `style` is a class of document.css."""

    text: str
    style: str


Cell = str | Marked


@dataclass(frozen=True)
class Table:
    """With no `head`, a list of labels and their values."""

    rows: Sequence[Sequence[Cell]]
    head: Sequence[str] = ()
    caption: str = ""


@dataclass(frozen=True)
class Picture:
    """On the page only. `draw` is given an empty matplotlib figure."""

    caption: str
    draw: Callable[..., None]
    inches: tuple[float, float]
    beside: bool = False  # the block after it


@dataclass(frozen=True)
class Abreast:
    """On the page only: narrow tables, two to a row."""

    tables: Sequence[Table]


@dataclass(frozen=True)
class Signatures:
    """On the page only: a closing sentence, and for each signer what is over and under the line."""

    closing: str
    signers: Sequence[tuple[str, str]]


Block = Cell | Heading | Table | Picture | Abreast | Signatures


def _text(text: str) -> str:
    """A run of … is a gap to fill in by hand, as long as the run."""
    gap = '<span class="gap" style="width:{}em"></span>'
    return re.sub("…{2,}", lambda run: gap.format(3 * len(run[0])), escape(text))


def _element(tag: str, cell: Cell) -> str:
    if isinstance(cell, str):
        return f"<{tag}>{_text(cell)}</{tag}>"
    return f'<{tag} class="{cell.style}">{_text(cell.text)}</{tag}>'


def _table_markup(table: Table) -> str:
    caption = table.caption and _element("caption", table.caption)
    head = "".join(_element("th", cell) for cell in table.head)
    head = head and f"<thead><tr>{head}</tr></thead>"
    rows = "".join(
        f"<tr>{_element('th', first)}{''.join(_element('td', cell) for cell in rest)}</tr>\n"
        for first, *rest in table.rows
    )
    return f"<table>{caption}{head}<tbody>\n{rows}</tbody></table>"


def _signatures_markup(block: Signatures) -> str:
    signers = "".join(
        f"<div>{_element('p', over)}<hr>{_element('p', under)}</div>"
        for over, under in block.signers
    )
    return f'<div class="signatures">{_element("p", block.closing)}{signers}</div>'


def _picture_markup(picture: Picture) -> str:
    from matplotlib import rc_context  # takes half a second, which a table needn't wait for
    from matplotlib.figure import Figure

    with rc_context({"font.size": 8, "svg.hashsalt": "", "text.parse_math": False}):
        figure, svg = Figure(picture.inches, layout="constrained"), io.BytesIO()
        picture.draw(figure)
        figure.savefig(svg, format="svg", metadata={"Date": None})
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()
    caption, side = escape(picture.caption), ' class="beside"' * picture.beside
    return (
        f'<figure{side} style="width:{picture.inches[0]}in"><img src="{source}" alt="{caption}">'
        f"<figcaption>{caption}</figcaption></figure>"
    )


def _markup(block: Block) -> str:
    match block:
        case Heading():
            return f"<h2>{escape(block.text)}</h2>"
        case Table():
            return _table_markup(block)
        case Picture():
            return _picture_markup(block)
        case Abreast():
            pairs = (block.tables[at : at + 2] for at in range(0, len(block.tables), 2))
            return "".join(
                f'<div class="abreast">{"".join(map(_table_markup, pair))}</div>' for pair in pairs
            )
        case Signatures():
            return _signatures_markup(block)
    return _element("p", block)


def _styled(cell: Cell) -> Text:
    return Text(cell) if isinstance(cell, str) else Text(cell.text, "bold")


def _for_terminal(block: Cell | Heading | Table) -> Text | RichTable:
    if not isinstance(block, Table):
        return Text(block.text, "bold") if isinstance(block, Heading) else _styled(block)
    lines = box.SIMPLE_HEAD if block.head else None
    table = RichTable(box=lines, show_header=bool(block.head), show_edge=False, pad_edge=False)
    for name in block.head or [""] * len(block.rows[0]):
        table.add_column(Text(name), overflow="fold")
    for row in block.rows:
        table.add_row(*map(_styled, row))
    return table


@dataclass(frozen=True)
class Document:
    language: str
    title: str
    subtitle: str
    blocks: Sequence[Block]
    attached: Sequence["Document"] = ()  # each starts a page

    def _sections(self) -> str:
        header = _element("h1", self.title) + _element("p", self.subtitle)
        body = "\n".join(map(_markup, self.blocks))
        made_by = escape(LANGUAGES[self.language].say("made_by", VERSION))
        return (
            f"<section>\n<header>{header}</header>\n{body}\n<footer>{made_by}</footer></section>\n"
        ) + "".join(document._sections() for document in self.attached)

    def html(self) -> str:
        """One file that needs nothing else."""
        style = Path(__file__).with_name("document.css").read_text(encoding="utf-8")
        title = escape(self.title if "……" in self.subtitle else f"{self.title} · {self.subtitle}")
        return (
            f'<!doctype html>\n<html lang="{self.language}">\n<head>\n<meta charset="utf-8">\n'
            f'<meta name="viewport" content="width=820">\n<title>{title}</title>\n'
            f"<style>\n{style}</style>\n</head>\n<body>\n"
            f"{self._sections()}</body>\n</html>\n"
        )

    def show(self) -> None:
        console = Console(width=None if sys.stdout.isatty() else _WIDTH_IN_A_FILE)
        shown = [
            _for_terminal(block)
            for block in self.blocks
            if isinstance(block, Cell | Heading | Table)
        ]
        with console.capture() as captured:
            console.print(Text.assemble((self.title, "bold"), "\n", self.subtitle))
            for block in shown:
                console.line()
                console.print(block)
        print("\n".join(line.rstrip() for line in captured.get().splitlines()))
