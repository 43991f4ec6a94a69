"""The kinds of table and figure that a config can name, for the papers and for a user's own experiments.

Nothing here imports the pipeline, which loads the inputs and stores the outputs.
"""
