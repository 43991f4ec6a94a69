"""The workflow's plumbing: config, shards, downloads, notebooks and the front page."""
