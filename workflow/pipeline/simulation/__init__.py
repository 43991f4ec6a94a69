"""Stage 4: cut the experiments into shards, store those, and merge them."""
