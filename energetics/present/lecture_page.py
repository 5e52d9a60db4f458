"""A lecture as one HTML file that needs no network and no script: formulas become MathML."""

import re
from collections.abc import Iterable, Mapping
from html import escape, unescape
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
from latex2mathml.converter import convert
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from energetics.errors import InputError
from energetics.files.notebooks import last_saved
from energetics.files.text import decode
from energetics.language import Text, current_language, tr
from energetics.present.page import maths_font_css

_STYLE = """
body { font: 18px/1.55 system-ui, "Segoe UI", Roboto, "DejaVu Sans", sans-serif; color: #1b1b1b;
  background: #fff; max-width: 54em; margin: 2em auto; padding: 0 1em }
h1, h2, h3 { line-height: 1.25 } h2 { margin-top: 2em } .anchor-link { display: none }
math { font-size: 1.12em }
math[display=block] { margin: .8em 0; overflow-x: auto; overflow-y: hidden; padding: .2em 0 }
pre { font-size: 14px; line-height: 1.4; overflow-x: auto; padding: .7em 1em; margin: .8em 0 }
.highlight pre { background: #f5f6f7; border-radius: 4px }
.k, .kn, .kc, .ow { color: #005a8e; font-weight: 600 } .c1, .sd { color: #5c5c5c }
.s1, .s2, .sa, .si { color: #9c4400 } .mi, .mf { color: #006b4e } .nd, .nf { color: #8a3a68 }
img { max-width: 100% } table { border-collapse: collapse; margin: 1em 0 }
th, td { padding: .25em .7em; border-bottom: 1px solid #ddd } th { border-color: #555 }
blockquote { margin: 1em 0; padding: .1em 1em; border-left: 4px solid #E69F00; background: #fdf7ea }
details { margin: .8em 0 } summary { cursor: pointer; color: #0072B2; font-weight: 600 }
@media print { .figure::details-content { content-visibility: visible }
  .figure summary { display: none } pre { white-space: pre-wrap } }
"""


class _Renderer(IPythonRenderer):
    def block_math(self, body: str) -> str:
        return _mathml(body, "block")

    def inline_math(self, body: str) -> str:
        return _mathml(body, "inline")

    def latex_environment(self, name: str, body: str) -> str:
        return _mathml(rf"\begin{{{name}}}{body}\end{{{name}}}", "block")


def _mathml(latex: str, display: str) -> str:
    try:
        return convert(latex.replace("{,}", r"\text{,}"), display=display)
    except Exception:  # latex2mathml's errors share no base; a lecturer's typo must not stop a page
        return f"<code>{escape(latex)}</code>"


def _markdown(source: str, folder: Path, attachments: Mapping[str, Any] | None = None) -> str:
    renderer = _Renderer(
        escape=False, embed_images=True, path=str(folder), attachments=dict(attachments or {})
    )
    return str(MarkdownWithMath(renderer=renderer).render(source))


def _output(output: Mapping[str, Any], folder: Path) -> str:
    data = output.get("data", {})
    for kind in ("image/png", "image/jpeg"):
        if kind in data:
            figure = tr("Figure", "Рисунок")
            return f'<p><img alt="{figure}" src="data:{kind};base64,{escape(data[kind])}"></p>'
    if markup := data.get("text/html") or data.get("image/svg+xml"):
        return str(markup)
    if source := data.get("text/markdown") or data.get("text/latex"):
        return _markdown(source, folder)
    failure = f"{output['ename']}: {output.get('evalue')}" if "ename" in output else ""
    return f"<pre>{escape(data.get('text/plain') or output.get('text') or failure)}</pre>"


def _folded(output: Mapping[str, Any]) -> bool:
    return bool(output.get("metadata", {}).get("energetics", {}).get("fold"))


def _cell(cell: Mapping[str, Any], folder: Path) -> str:
    if cell["cell_type"] == "markdown":
        return _markdown(cell["source"], folder, cell.get("attachments"))
    if cell["cell_type"] != "code" or not cell["source"].strip():
        return ""
    parts = [_Renderer().block_code(cell["source"], "python")]
    for folded, outputs in groupby(cell.get("outputs", ()), _folded):
        shown = "".join(_output(output, folder) for output in outputs)
        summary = f"<summary>{tr('Show the answer', 'Показать ответ')}</summary>"
        parts.append(f'<details class="figure">{summary}{shown}</details>' if folded else shown)
    return "".join(parts)


def _page(title: str, body: str) -> str:
    return (
        f'<!DOCTYPE html>\n<html lang="{current_language()}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title>"
        f"<style>{maths_font_css()}{_STYLE}</style></head>\n"
        f"<body>\n{body}\n</body></html>\n"
    )


def lecture_page(notebook: Path) -> tuple[str, str]:
    """The title and the page of a notebook, with the outputs that were last saved in it."""
    text = decode(last_saved(notebook), str(notebook))
    try:
        cells = nbformat.reads(text, as_version=4).cells
        body = "\n".join(_cell(cell, notebook.parent) for cell in cells)
    except Exception as error:  # nbformat lets almost any exception out of a damaged file
        cause = Text(
            "this notebook cannot be exported ({why}); open it in JupyterLab and save it again",
            "блокнот не удаётся экспортировать ({why}); откройте его в JupyterLab и сохраните",
        )
        raise InputError(cause.format(why=str(error)[:120]), notebook) from None
    heading = re.search(r"<h1[^>]*>(.*?)(<a class=\"anchor-link|</h1>)", body, re.DOTALL)
    title = unescape(re.sub(r"<[^>]*>", "", heading[1])) if heading else notebook.stem
    return title, _page(title, body)


def contents_page(pages: Iterable[tuple[str, str]]) -> str:
    """Links to pages in the same folder, from their titles and file names."""
    title = tr("The energetics of electric trains", "Энергетика электроподвижного состава")
    links = "".join(f'<p><a href="{quote(name)}">{escape(text)}</a></p>' for text, name in pages)
    return _page(title, f"<h1>{title}</h1>{links}")
