"""What commands print. Users' text is never read as markup."""

import json
import sys
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TypeVar

from rich import box
from rich.console import Console
from rich.table import Table

from energetics.files.names import printable
from energetics.language import Text

T = TypeVar("T")


def say(message: Text | str = "") -> None:
    print(printable(str(message)))


def warn(message: Text | str) -> None:
    """Progress and warnings go to standard error, which leaves --json's output whole."""
    print(printable(str(message)), file=sys.stderr)


def print_json(document: object) -> None:
    # Escapes keep the document exact under a code page that cannot carry its letters.
    utf8 = (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
    print(json.dumps(document, ensure_ascii=not utf8, allow_nan=False, indent=2))


def print_table(
    header: Sequence[Text | str],
    rows: Iterable[Sequence[Text | str]],
    title: Text | str | None = None,
    left: Collection[int] = (0,),
) -> None:
    """A table whose columns are set to the right, but for those numbered in `left`."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for index, name in enumerate(header):
        table.add_column(str(name), justify="left" if index in left else "right", overflow="fold")
    for row in rows:
        table.add_row(*(printable(str(cell)) for cell in row))
    if title:
        say(title)
    width = None if sys.stdout.isatty() else 160
    Console(markup=False, emoji=False, highlight=False, width=width).print(table)
    say()


def with_progress(items: Iterable[T], total: int, label: Text) -> Iterator[T]:
    """Pass the items on, with a progress bar on a terminal."""
    from rich.progress import track

    console = Console(stderr=True)
    yield from track(
        items,
        str(label),
        total,
        auto_refresh=False,
        console=console,
        transient=True,
        disable=not console.is_terminal,
    )
