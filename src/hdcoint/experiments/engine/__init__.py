"""Stage 3: draw each cell and measure its draws. The interfaces of processes and methods are here too."""
