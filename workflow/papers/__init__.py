"""What only reproduces the papers: data sources, exhibit recipes and the scorecard."""
