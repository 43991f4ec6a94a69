"""The HTML pages and the notebooks. Their prose and markup are in templates/."""
