"""Execute a notebook with papermill on this environment's own kernel, and render it."""

import copy
import gc
import html
import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jinja2 import pass_context
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbconvert.preprocessors import CoalesceStreamsPreprocessor
from traitlets.config import Config

from pipeline.files import write_json, write_text
from pipeline.layout import Layout
from pipeline.outputs import marked_maths
from pipeline.pages import cell_pictures, site

# A socket's path holds about 100 characters, and this leaves room for the kernel's part of it.
LONGEST_TMPDIR = 60


def _kernel_command(is_users: bool) -> list[str]:
    """A user's notebook runs as it would in Jupyter, so it can import the files in its folder."""
    launch = ["-m", "ipykernel_launcher", "-f", "{connection_file}"]
    if is_users:
        return [sys.executable, *launch]
    # Ours collect garbage as seldom as their job does, which saves time and takes more memory.
    threshold = gc.get_threshold()[0]
    first_line = f"import gc; gc.set_threshold({threshold})"
    return [sys.executable, "-P", *launch, f"--IPKernelApp.exec_lines={first_line}"]


def execute(
    template: Path | nbformat.NotebookNode,
    parameters: dict[str, Any],
    cwd: Path,
    kernel: str = "python3",
    is_users: bool = False,
) -> nbformat.NotebookNode:
    # A socket's path must be short, which a cluster's TMPDIR may not be.
    parent = "/tmp" if len(tempfile.gettempdir()) > LONGEST_TMPDIR else None
    with tempfile.TemporaryDirectory(dir=parent) as folder:
        # This kernel comes before any that the user has registered under the same name.
        write_json(
            Path(folder, "kernels/python3/kernel.json"),
            {"argv": _kernel_command(is_users), "display_name": "Python 3", "language": "python"},
        )
        search_path = os.pathsep.join(filter(None, [folder, os.environ.get("JUPYTER_PATH")]))
        os.environ.update(JUPYTER_PATH=search_path, JUPYTER_RUNTIME_DIR=folder, IPYTHONDIR=folder)
        os.environ.pop("MPLBACKEND", None)  # The kernel chooses the one that puts figures in the notebook.
        # Kernels that start together race for TCP ports, so each gets sockets in its own folder.
        sockets = Config({"KernelManager": {"transport": "ipc", "ip": str(Path(folder, "kernel"))}})
        return papermill.execute_notebook(
            template,
            None,
            parameters,
            kernel_name=kernel,
            progress_bar=False,
            start_timeout=300,
            config=sockets,
            cwd=cwd,
            shutdown_kernel="immediate",
        )


class _Mathematics(IPythonRenderer):
    """Browsers draw MathML themselves, so a page needs no script and no font."""

    def inline_math(self, body: str, display: str = "inline") -> str:
        try:
            mathml = marked_maths.mathml(body, display)
        except ValueError:
            return f"<code>{html.escape(body)}</code>"
        mathml = mathml.replace("<mi>±</mi>", "<mo>±</mo>")  # An operator gets spaces around it.
        return mathml.replace("<mo>/", '<mo lspace="0" rspace="0">/')  # This is how TeX sets T/N.

    def block_math(self, body: str) -> str:
        return f'<div class="equation">{self.inline_math(body, "block")}</div>'

    def latex_environment(self, name: str, body: str) -> str:
        if name.startswith("equation"):
            return self.block_math(body)
        return self.block_math(rf"\begin{{{name}}}{body}\end{{{name}}}")


def as_html(notebook: nbformat.NotebookNode, folder: Path) -> str:
    """The body of a notebook's page. The pictures in its prose, whose paths start at ``folder``, become part of it."""

    @pass_context
    def markdown(context: Any, source: str) -> str:
        attachments = context.get("cell", {}).get("attachments", {})
        renderer = _Mathematics(
            escape=False,
            exclude_anchor_links=True,
            embed_images=True,
            path=str(folder),
            attachments=attachments,
        )
        return MarkdownWithMath(renderer=renderer).render(source)

    exporter = HTMLExporter(
        template_name="basic",
        exclude_output_prompt=True,
        exclude_input_prompt=True,
        filters={"markdown2html": markdown},
    )
    body, _ = exporter.from_notebook_node(notebook)
    return body


def _tidy(notebook: nbformat.NotebookNode, parameters: dict[str, Any]) -> None:
    """Take out times, paths, progress bars and random ids, so that the same results give the same file."""
    notebook.metadata["papermill"] = {"parameters": parameters}
    for index, cell in enumerate(notebook.cells):
        metadata = {"tags": cell.metadata.get("tags", [])}
        if "alt" in cell.metadata:
            metadata["alt"] = cell.metadata["alt"]
        if _is_hidden_code(cell):
            metadata["jupyter"] = {"source_hidden": True}
        if "parameters" in metadata["tags"]:
            cell.source = _fallback(parameters)
        cell.id = f"cell-{index}"
        cell.metadata = metadata
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
    CoalesceStreamsPreprocessor().preprocess(notebook, {})


def _fallback(parameters: dict[str, Any]) -> str:
    """What replaces the template's defaults. The next cell overrides them, so an edit of them would do nothing."""
    comment = "# Edit the parameters in the next cell. This one keeps the run's values, for papermill to fall back on."
    return f"{comment}\nglobals().update({parameters!r})"


def _is_hidden_code(cell: nbformat.NotebookNode) -> bool:
    return cell.cell_type == "code" and "show-code" not in cell.metadata.get("tags", [])


def render(
    layout: Layout, template: Path, parameters: dict[str, Any], title: str | None, outputs: Sequence[str]
) -> None:
    """Run the template in its output's folder, and write it as a notebook and as a page.

    The page shows the code of the cells tagged "show-code". Without a ``title``, it takes the template's.
    """
    notebook_path, page_path = outputs
    notebook = execute(template, parameters, Path(notebook_path).parent.resolve())
    _tidy(notebook, parameters)
    cell_pictures.tidy(notebook, layout.scale)
    for_jupyter = copy.deepcopy(notebook)
    cell_pictures.drop_phone_layouts(for_jupyter)
    write_text(notebook_path, nbformat.writes(for_jupyter) + "\n")

    cell_pictures.show_phone_layouts(notebook)
    for cell in filter(_is_hidden_code, notebook.cells):
        cell.metadata["transient"] = {"remove_source": True}
    site.write(layout, page_path, title or notebook.metadata["title"], as_html(notebook, template.parent))
