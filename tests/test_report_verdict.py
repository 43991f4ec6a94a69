"""A report keeps the published test's verdict apart from what we add to it."""

import numpy as np
import pandas as pd

import hdcoint
from hdcoint import analysis
from hdcoint.inference.results import p_equals
from hdcoint.reports import published_sections


def test_under_changing_volatility_the_papers_verdict_comes_before_ours():
    steps = np.random.default_rng(0).standard_normal((200, 12))
    steps[170:] *= 8
    levels = pd.DataFrame(steps.cumsum(axis=0))
    found = analysis.analyse(analysis.admit(levels, 1), [1], reps=99)
    papers, ours = published_sections.headline(found).split("With our wild bootstrap")

    asymptotic = hdcoint.bykhovskaya_gorin(levels, pvalue="asymptotic")
    wild = hdcoint.bykhovskaya_gorin(levels, pvalue="wild", reps=99, seed=0)
    assert "k = 1 rejects" in papers and p_equals(asymptotic.pvalue) in papers
    assert f"does not reject: {p_equals(wild.pvalue)}" in ours
