seed: 0
datasets:
  bgk_example: {source: bgk_example, title: BGK's VAR(2) example, notebook: false}
exhibits:
  bgk_fig2:
    kind: data_spectra
    datasets: [bgk_example]
    k: [2]
    caption: The spectrum of a simulated VAR(2) with two cointegrating relations, N = 100, T = 1500. It is the paper's
      own draw, from R's random numbers.
