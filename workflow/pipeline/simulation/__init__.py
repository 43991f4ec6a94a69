"""Stage 3: cut the experiments into shards, store those, and merge them."""
