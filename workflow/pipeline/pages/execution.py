"""Execute a notebook with papermill on this environment's own kernel, and render it."""

import ast
import base64
import os
import sys
import tempfile
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

import latex2mathml.converter
import nbformat
import papermill
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbconvert.preprocessors import CoalesceStreamsPreprocessor
from traitlets.config import Config

from pipeline.files import write_json, write_text
from pipeline.layout import Layout
from pipeline.outputs import palette
from pipeline.pages import site


def execute(template: nbformat.NotebookNode, parameters: dict[str, Any], cwd: Path) -> nbformat.NotebookNode:
    # A socket's path must be short, which a cluster's TMPDIR may not be.
    with tempfile.TemporaryDirectory(dir="/tmp" if len(tempfile.gettempdir()) > 60 else None) as folder:
        # This kernel comes before any that the user has registered under the same name.
        command = [sys.executable, "-P", "-m", "pipeline.pages.kernel", "-f", "{connection_file}"]
        write_json(
            Path(folder, "kernels/python3/kernel.json"),
            {"argv": command, "display_name": "Python 3", "language": "python"},
        )
        os.environ.update(JUPYTER_PATH=folder, JUPYTER_RUNTIME_DIR=folder, IPYTHONDIR=folder)
        os.environ.pop("MPLBACKEND", None)  # the kernel chooses the one that puts figures in the notebook
        write_json(copy := Path(folder, "template.ipynb"), template)
        # Kernels that start together race for TCP ports, so each gets sockets in its own folder.
        sockets = Config({"KernelManager": {"transport": "ipc", "ip": str(Path(folder, "kernel"))}})
        return papermill.execute_notebook(
            copy,
            None,
            parameters,
            kernel_name="python3",
            progress_bar=False,
            start_timeout=300,
            config=sockets,
            cwd=cwd,
            shutdown_kernel="immediate",
        )


class _Mathematics(IPythonRenderer):
    """Browsers draw MathML themselves, so a page needs no script and no font."""

    def inline_math(self, body: str, display: str = "inline") -> str:
        mathml = latex2mathml.converter.convert(body, display=display)
        return mathml.replace("<mo>&#x0002F;", '<mo lspace="0" rspace="0">/')  # as TeX sets T/N

    def block_math(self, body: str) -> str:
        return f'<div class="equation">{self.inline_math(body, "block")}</div>'


def _markdown(source: str) -> str:
    return MarkdownWithMath(renderer=_Mathematics(escape=False, exclude_anchor_links=True)).render(source)


def _tidy(notebook: nbformat.NotebookNode, parameters: dict[str, Any]) -> None:
    """Without times, paths, progress bars and random ids, the same results give the same file."""
    notebook.metadata["papermill"] = {"parameters": parameters}
    for index, cell in enumerate(notebook.cells):
        kept = {"tags": cell.metadata.get("tags", [])}
        if "alt" in cell.metadata:
            kept["alt"] = cell.metadata["alt"]
        cell.id, cell.metadata = f"cell-{index}", kept
        if cell.cell_type != "code":
            continue
        if "show-code" not in cell.metadata["tags"]:
            cell.metadata["jupyter"] = {"source_hidden": True}
        cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        for output in cell.outputs:
            if png := output.get("data", {}).get("image/png"):
                output.data["image/png"] = base64.b64encode(palette.reduced(base64.b64decode(png))).decode()
                if "alt" in cell.metadata:
                    output.metadata["image/png"] = {"alt": cell.metadata["alt"]}
    CoalesceStreamsPreprocessor().preprocess(notebook, {})


def _written_out(code: str, parameters: dict[str, Any]) -> str:
    """With each parameter's value in place of its name, so that the code runs where it is pasted."""
    floats = {name: f"float({name!r})" for name in ("inf", "nan")}
    return _replaced(code, {name: _replaced(repr(value), floats) for name, value in parameters.items()})


def _replaced(code: str, texts: dict[str, str]) -> str:
    lines = code.encode().splitlines(keepends=True)
    names = [node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name)]
    own = {node.id for node in names if not isinstance(node.ctx, ast.Load)}
    for node in sorted(names, key=lambda node: -node.col_offset):
        if node.id in texts.keys() - own:
            line, value = lines[node.lineno - 1], texts[node.id].encode()
            lines[node.lineno - 1] = line[: node.col_offset] + value + line[node.end_col_offset :]
    return b"".join(lines).decode()


def render(
    layout: Layout,
    template: Path,
    parameters: dict[str, Any],
    title: str | None,
    outputs: Sequence[str],
    without: Collection[str] = (),
) -> None:
    """Run the template in its output's folder, less the cells with a tag in ``without``.

    The page shows the code of the cells tagged "show-code".
    """
    source = nbformat.read(template, 4)
    source.cells = [cell for cell in source.cells if set(without).isdisjoint(cell.metadata.get("tags", []))]
    for cell in source.cells:
        if "show-code" in cell.metadata.get("tags", []):
            cell.source = _written_out(cell.source, parameters)
    notebook = execute(source, parameters, Path(outputs[0]).parent.resolve())
    _tidy(notebook, parameters)
    write_text(outputs[0], nbformat.writes(notebook) + "\n")
    for cell in notebook.cells:
        if "jupyter" in cell.metadata:
            cell.metadata["transient"] = {"remove_source": True}
    exporter = HTMLExporter(
        template_name="basic",
        exclude_output_prompt=True,
        exclude_input_prompt=True,
        filters={"markdown2html": _markdown},
    )
    site.write(
        layout, outputs[1], title or notebook.metadata["title"], exporter.from_notebook_node(notebook)[0]
    )
