"""What the rules call. docs/code-map.md has a map, and follows one experiment through it.

The folders are the stages of a run: `config/`, `datasets/`, `simulation/`, `outputs/` and `pages/`. `jobs/` has a function
for each rule, which calls into them. `layout` names the files, `selection` says which a run makes, and `cache/` which
of those are already current.
"""
