"""What a user's own experiment gets beyond the papers' ones: its draws, a LaTeX table, two more figures, and its config."""

from pipeline.cache import recipes
from pipeline.files import atomic, write_yaml
from pipeline.layout import Layout
from pipeline.simulation import draws


def write_up_settings(layout: Layout, name: str) -> object:
    return recipes.experiment_settings(layout, name), layout.config["seed"]


def write_up(
    layout: Layout,
    name: str,
    parquet: str,
    tex: str,
    pvalues: str,
    size_power: str,
    config: str,
    phone_plot: str,
    phone_pvalues: str,
    phone_size_power: str,
) -> None:
    from hdcoint.experiments.summary import level_plots, overview, tables
    from hdcoint.plots import theme
    from pipeline.outputs import journal_table, pictures

    outcomes = draws.load(layout.experiment(name), layout.draws(name))
    table = tables.draws(outcomes)
    # A Parquet column has one type, and an axis may mix numbers with words.
    mixed = [axis for axis in table if table[axis].dtype == object]
    with atomic(parquet) as scratch:
        table.astype(dict.fromkeys(mixed, str)).to_parquet(scratch)

    write_yaml(
        config, {"seed": layout.config["seed"], "experiments": {name: layout.config["experiments"][name]}}
    )
    journal_table.write(layout, name, outcomes, tex)
    with theme.style():
        pictures.save(overview.plot(outcomes, name), layout.scale, for_phone=phone_plot)
        pictures.save(level_plots.pvalues(outcomes, name), layout.scale, pvalues, for_phone=phone_pvalues)
        powers = level_plots.size_power(outcomes, name)
        pictures.save(powers, layout.scale, size_power, for_phone=phone_size_power)
