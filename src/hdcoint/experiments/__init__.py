"""Monte Carlo experiments: processes, the engine that draws them, and rejection rates."""
