"""Johansen's tests of the rank. `rank_tests` has the public function, and `vecm` the model."""
