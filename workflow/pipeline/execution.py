"""Execute a notebook with papermill on this environment's own kernel, and render it."""

import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbconvert import HTMLExporter
from traitlets.config import Config

from hdcoint import pages
from pipeline.files import write_json, write_text


def execute(template: Path, parameters: dict[str, Any], cwd: Path | None) -> nbformat.NotebookNode:
    # A socket's path must be short, which a cluster's TMPDIR may not be.
    with tempfile.TemporaryDirectory(dir="/tmp" if len(tempfile.gettempdir()) > 60 else None) as folder:
        # This kernel comes before any that the user has registered under the same name.
        command = [sys.executable, "-P", "-m", "scripts.kernel", "-f", "{connection_file}"]
        write_json(
            Path(folder, "kernels/python3/kernel.json"),
            {"argv": command, "display_name": "Python 3", "language": "python"},
        )
        os.environ.update(JUPYTER_PATH=folder, JUPYTER_RUNTIME_DIR=folder, IPYTHONDIR=folder)
        # Kernels that start together race for TCP ports, so each gets sockets in its own folder.
        sockets = Config({"KernelManager": {"transport": "ipc", "ip": str(Path(folder, "kernel"))}})
        return papermill.execute_notebook(
            template,
            None,
            parameters,
            kernel_name="python3",
            progress_bar=False,
            start_timeout=300,
            config=sockets,
            cwd=cwd,
            shutdown_kernel="immediate",
        )


def render(
    template: Path,
    parameters: dict[str, Any],
    title: str | None,
    notebook_path: str,
    html_path: str,
    *,
    in_place: bool = False,
) -> None:
    """With ``in_place``, it runs in its own folder. The page shows the code of cells tagged "show-code"."""
    notebook = execute(template, parameters, Path(notebook_path).parent.resolve() if in_place else None)
    # Without times, paths and random ids, the same results give the same file.
    notebook.metadata["papermill"] = {"parameters": parameters}
    for index, cell in enumerate(notebook.cells):
        cell.id, cell.metadata = f"cell-{index}", {"tags": cell.metadata.get("tags", [])}
    write_text(notebook_path, nbformat.writes(notebook) + "\n")
    for cell in notebook.cells:
        if cell.cell_type == "code" and "show-code" not in cell.metadata["tags"]:
            cell.metadata["transient"] = {"remove_source": True}
    exporter = HTMLExporter(template_name="basic", exclude_output_prompt=True, exclude_input_prompt=True)
    home = "../" * (len(Path(html_path).parts) - 3) + "index.html"  # at the top of results/<scale>
    body = f'<p><a href="{home}">All results</a></p>' + exporter.from_notebook_node(notebook)[0]
    write_text(html_path, pages.page(title or notebook.metadata["title"], body))
