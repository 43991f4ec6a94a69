rule efficiency:
    """Each estimator's RMSE, as a share of the baseline's."""
    input:
        "results/{scale}/experiments/slopes/summary.csv",
    output:
        "results/{scale}/chapter/efficiency.csv",
    params:
        baseline=config["own"]["baseline"],
    run:
        import pandas as pd

        summary = pd.read_csv(input[0]).query("measure == 'slope_rmse'")
        rmse = summary.pivot(index="T", columns="test", values="value")
        rmse.div(rmse[params.baseline], axis=0).round(2).to_csv(output[0])
