"""What only reproduces the papers: their data sources, their claims and the scorecard.

Nothing here imports the pipeline, which loads the inputs and stores the outputs.
"""
