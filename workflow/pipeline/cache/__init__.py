"""Decide what reruns, by digests of code, settings and files."""
