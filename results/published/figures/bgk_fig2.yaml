seed: 0
datasets:
  simulated_var2:
    source: simulated_var2
    title: BGK's VAR(2) example (simulated)
    k: [2, 1, 3]
    reps: 199
exhibits:
  bgk_fig2:
    kind: data_spectra
    datasets: [simulated_var2]
    k: [2]
    caption: The spectrum of a simulated VAR(2) with two cointegrating relations, N = 100, T = 1500.
