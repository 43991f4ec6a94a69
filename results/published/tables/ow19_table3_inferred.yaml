seed: 0
exhibits:
  ow19_table3_inferred: {kind: higher_critical_value, reps: 10000, quick_reps: 20, caption: 'False alarms (size,
      in %) of the trace tests at p = 50 under Student t(3) errors, at our critical value and at one that is 0.06%
      higher. The paper simulated its value and does not print it. This reading is inferred. It was the only one
      tried, and is run here on fresh draws. Against it, the 0.06% is fitted to the gap, and at paper scale these
      fresh draws are within the tolerances at our own value too. For it, our sizes lie above the paper''s in nearly
      all cells below 100.'}
