"""Execute a notebook of the user's, and render it as HTML."""

from pipeline.cache import digests
from pipeline.layout import Layout


def own_notebook_settings(layout: Layout, name: str) -> object:
    entry = layout.config["notebooks"][name]
    return entry, digests.of_notebook(layout.own_notebook(name)), layout.own_notebook_inputs(name)


def own_notebook(layout: Layout, name: str, notebook: str, page: str) -> None:
    from pipeline.pages import own_page

    own_page.render(layout, name, notebook, page)
