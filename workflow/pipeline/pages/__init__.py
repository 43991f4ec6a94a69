"""Stage 5: the HTML pages and the notebooks. Their markup is in templates/."""
