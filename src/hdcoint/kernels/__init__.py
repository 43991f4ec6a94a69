"""The loops that Numba compiles, which take most of a simulation's time.

Numba takes a third of a second to load, so other modules import these inside the function that needs them.
They check no index. Each has a plain twin in the tests.
"""
