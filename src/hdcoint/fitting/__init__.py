"""The model that follows a verdict: `fit_vecm`, with its tests, forecasts and impulse responses (docs/model.md)."""
