"""A report, written once for the terminal and for an A4 page. All its text stays text."""

import base64
import io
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
from istiwa_tools.reports.words import LANGUAGES

_WIDTH_IN_A_FILE = 120


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Table:
    """With no `head`, a list of labels and their values."""

    rows: Sequence[Sequence[str]]
    head: Sequence[str] = ()


@dataclass(frozen=True)
class Picture:
    """On the page only. `draw` is given an empty matplotlib figure."""

    caption: str
    draw: Callable[..., None]
    inches: tuple[float, float]
    beside: bool = False  # the block after it


Block = str | Heading | Table | Picture


def _table_markup(table: Table) -> str:
    head = "".join(f"<th>{escape(cell)}</th>" for cell in table.head)
    rows = "".join(
        f"<tr><th>{escape(first)}</th>{''.join(f'<td>{escape(cell)}</td>' for cell in rest)}</tr>\n"
        for first, *rest in table.rows
    )
    return f"<table>{head and f'<thead><tr>{head}</tr></thead>'}<tbody>\n{rows}</tbody></table>"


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
    return f"<p>{escape(block)}</p>"


def _for_terminal(block: str | Heading | Table) -> Text | RichTable:
    if not isinstance(block, Table):
        return Text(block) if isinstance(block, str) else Text(block.text, "bold")
    lines = box.SIMPLE_HEAD if block.head else None
    table = RichTable(box=lines, show_header=bool(block.head), show_edge=False, pad_edge=False)
    for name in block.head or [""] * len(block.rows[0]):
        table.add_column(Text(name), overflow="fold")
    for row in block.rows:
        table.add_row(*map(Text, row))
    return table


@dataclass(frozen=True)
class Document:
    language: str
    title: str
    subtitle: str
    blocks: Sequence[Block]

    def html(self) -> str:
        """One file that needs nothing else."""
        style = Path(__file__).with_name("document.css").read_text(encoding="utf-8")
        title, subtitle = escape(self.title), escape(self.subtitle)
        body = "\n".join(map(_markup, self.blocks))
        made_by = escape(LANGUAGES[self.language].say("made_by", VERSION))
        return (
            f'<!doctype html>\n<html lang="{self.language}">\n<head>\n<meta charset="utf-8">\n'
            f'<meta name="viewport" content="width=820">\n<title>{title} · {subtitle}</title>\n'
            f"<style>\n{style}</style>\n</head>\n<body>\n"
            f"<header><h1>{title}</h1><p>{subtitle}</p></header>\n{body}\n"
            f"<footer>{made_by}</footer>\n</body>\n</html>\n"
        )

    def show(self) -> None:
        console = Console(width=None if sys.stdout.isatty() else _WIDTH_IN_A_FILE)
        shown = [_for_terminal(block) for block in self.blocks if not isinstance(block, Picture)]
        with console.capture() as captured:
            console.print(Text.assemble((self.title, "bold"), "\n", self.subtitle))
            for block in shown:
                console.line()
                console.print(block)
        print("\n".join(line.rstrip() for line in captured.get().splitlines()))
