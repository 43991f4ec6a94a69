"""Squared canonical correlations: by QR for data, by Cholesky factors for simulated draws."""
