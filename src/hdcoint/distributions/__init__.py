"""Limit laws, random-matrix ensembles, and the code that makes the shipped tables."""
