seed: 0
exhibits:
  ow19_fig1: {kind: bartlett, caption: Three Bartlett factors for the trace statistic.}
