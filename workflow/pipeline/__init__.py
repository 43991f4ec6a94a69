"""What the rules call: the config, the plan of a run, the jobs and the pages. docs/code-map.md has a map."""
