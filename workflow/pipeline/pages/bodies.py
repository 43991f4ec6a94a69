"""The templates of what stands inside a page, with the helpers that they call.

The helpers import pandas. They are kept apart from site.py, so that the job that frames a notebook need not load it.
"""

import re

from papers import findings, references, scorecard, vocabulary
from pipeline.config.validation import notebook_of
from pipeline.outputs import marked_maths
from pipeline.pages import phone_rows, site

_templates = site.templates.overlay()
_templates.globals = site.templates.globals | {
    "findings": findings,
    "references": references,
    "scorecard": scorecard,
    "maths": marked_maths.as_html,
    "vocabulary": vocabulary,
    "notebook_of": notebook_of,
    "phone_rows": phone_rows,
    "words": re.compile(r"\w+|\W+").findall,
}


def render(template: str, **values: object) -> str:
    return _templates.get_template(template).render(values)
