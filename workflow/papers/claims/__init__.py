"""What the papers' prose says about each exhibit, as inequalities. Each paper has a module, and so do their remarks."""

from papers.claims import bg22, bg25, bgk, ow19, remarks
from papers.claims.common import CLAIMS

__all__ = ["CLAIMS", "bg22", "bg25", "bgk", "ow19", "remarks"]
