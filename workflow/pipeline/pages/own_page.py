"""Run a notebook of the user's. It needs no metadata and no import of ours, and its page shows all of it."""

import ast
import json
import os
import re
from collections.abc import Collection
from pathlib import Path

import nbformat
from nbconvert.preprocessors import CoalesceStreamsPreprocessor
from papermill.exceptions import PapermillExecutionError

from pipeline.cache.digests import parsed_cell
from pipeline.files import write_text
from pipeline.layout import Layout
from pipeline.pages import execution, site

# Papermill puts the values of a run after the cell with the first tag, in a cell with the second.
DEFAULTS = "parameters"
INJECTED = "injected-parameters"
PATH_MAKERS = {"Path", "pathlib", "os", "str"}
PYTHON = {"name": "python3", "display_name": "Python 3", "language": "python"}


def render(layout: Layout, name: str, notebook_path: str, page_path: str) -> None:
    """Run the notebook in its own folder, as Jupyter would, and write it among the results."""
    source = layout.own_notebook(name)
    folder = source.parent.resolve()
    parameters = {"results": os.path.relpath(layout.root.resolve(), folder)}
    parameters |= layout.config["notebooks"][name].get("parameters", {})
    notebook = _read(source)
    _tag_defaults(notebook, parameters, source)
    _keep_results_a_path(notebook)
    try:
        kernel = notebook.metadata.kernelspec["name"]
        notebook = execution.execute(notebook, parameters, folder, kernel, is_users=True)
    except PapermillExecutionError as error:
        first_line = error.source.partition("\n")[0]
        raise ValueError(
            f"{source}, in the cell that begins {first_line!r}: {error.ename}: {error.evalue}"
        ) from error

    # The copy lies in another folder, from which it must find the results too.
    _tidy(notebook, results=f"../../../results/{layout.scale}")
    write_text(notebook_path, nbformat.writes(notebook) + "\n")
    notice = f'<p class="warning">{site.QUICK}</p>' if layout.scale == "quick" else ""
    site.write(layout, page_path, title(layout, name), notice + execution.as_html(notebook, folder))


def title(layout: Layout, name: str) -> str:
    """The entry's title, else the notebook's first heading, else its name."""
    entry = layout.config["notebooks"][name]
    if "title" in entry:
        return entry["title"]
    prose = "\n".join(
        cell.source for cell in _read(layout.own_notebook(name)).cells if cell.cell_type == "markdown"
    )
    heading = re.search(r"^# +(.+)", prose, re.MULTILINE)
    return heading[1].strip() if heading else name


def _read(source: Path) -> nbformat.NotebookNode:
    """The notebook. One in Python gets this environment's kernel, whatever it was written with."""
    try:
        notebook = nbformat.reads(source.read_text(encoding="utf-8-sig"), as_version=4)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError):
        raise ValueError(f"{source} is not a Jupyter notebook. Save it as an .ipynb file.") from None
    if notebook.metadata.get("kernelspec", {}).get("language", "python") == "python":
        notebook.metadata["kernelspec"] = nbformat.from_dict(PYTHON)
    return notebook


def _tag_defaults(notebook: nbformat.NotebookNode, names: Collection[str], source: Path) -> None:
    """Without a tagged cell, the run's values would come first, and the notebook's own would override them in silence.

    So a cell that only gives defaults gets the tag. One that also uses them is refused.
    """
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    if any(DEFAULTS in cell.metadata.get("tags", []) for cell in cells):
        return
    tagged = None
    read: set[str] = set()
    for cell in cells:
        try:
            tree = parsed_cell(cell.source)
        except SyntaxError:
            continue
        given = _defaults(tree) & set(names)
        read |= _names(tree, ast.Load)
        if not given:
            continue
        if read & set(names):
            raise ValueError(
                f"{source} sets {min(given)} itself, which would override the workflow's value. "
                "Give the defaults a cell of their own, before any use of them."
            )
        tagged = cell
    if tagged is not None:
        tagged.metadata["tags"] = [*tagged.metadata.get("tags", []), DEFAULTS]


def _keep_results_a_path(notebook: nbformat.NotebookNode) -> None:
    """Papermill passes text. If the notebook's own ``results`` is a Path, a cell after the run's values makes it one again."""
    is_a_path = re.compile(r"^results\b[^=\n]*= *(pathlib\.)?Path\b", re.MULTILINE)
    tagged = [index for index, cell in enumerate(notebook.cells) if DEFAULTS in cell.metadata.get("tags", [])]
    if tagged and any(is_a_path.search(cell.source) for cell in notebook.cells[: tagged[0] + 1]):
        cell = nbformat.v4.new_code_cell("import pathlib\n\nresults = pathlib.Path(results)")
        notebook.cells.insert(tagged[0] + 1, cell)


def _defaults(tree: ast.Module) -> set[str]:
    """The names to which a cell gives a value of its own, and not one that is made from theirs."""
    names = set()
    for statement in tree.body:
        if not isinstance(statement, ast.Assign | ast.AnnAssign) or statement.value is None:
            continue
        assigned = _names(statement, ast.Store) - _names(statement.value, ast.Load)
        if not _is_path(statement.value):  # Many notebooks call a list or a fit of their own "results".
            assigned.discard("results")
        names |= assigned
    return names


def _names(tree: ast.AST, use: type[ast.expr_context]) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, use)}


def _is_path(value: ast.expr) -> bool:
    """Whether an expression looks like a folder: it has text, and calls nothing but the usual makers of paths."""
    nodes = list(ast.walk(value))
    has_text = any(isinstance(node, ast.Constant) and isinstance(node.value, str) for node in nodes)
    called = set().union(*(_names(node.func, ast.Load) for node in nodes if isinstance(node, ast.Call)))
    return (
        has_text
        and called <= PATH_MAKERS
        and not isinstance(value, ast.List | ast.Dict | ast.ListComp | ast.DictComp)
    )


def _tidy(notebook: nbformat.NotebookNode, results: str) -> None:
    """Take out times, warnings and random ids, so that the same results give the same file."""
    del notebook.metadata["papermill"]
    for index, cell in enumerate(notebook.cells):
        cell.id = f"cell-{index}"
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        if INJECTED in cell.metadata.get("tags", []):
            cell.source = re.sub(
                r"(?m)^results = .*", f"results = {json.dumps(results)}", cell.source, count=1
            )
    CoalesceStreamsPreprocessor().preprocess(notebook, {})
