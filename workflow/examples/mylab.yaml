# The studies of mylab.py. This command runs them all, and nothing of the paper:
#
#   selfreset reproduce mylab --configfile mylab.yaml

plugins: [mylab]  # only needed for models and figures; a rule or an observable is just named

studies:
  leaning:
    model: particles
    fixed:
      n: 2000
      rho: 8
      times: {from: 0, to: 10, count: 11}
      rule: mylab_rules:lean
      observe: [mylab_rules:width]
    sweep:
      share: [0.1, 0.15, 0.2, 0.3, 0.4, 0.5]  # the rule's own keyword
    replicas: 8

  rivals:
    model: particles
    fixed: {n: 2000, rho: 8, times: [0.5, 1, 2, 5]}
    cases:  # points that are no grid
      leaning: {rule: "mylab_rules:lean", share: 0.2}
      uniform: {rule: uniform}
      extrinsic: {scheme: extrinsic, n: 500, replicas: 32}
    replicas: 8

  walks:
    model: walkers
    sweep:
      reset: [0.1, 0.2, 0.5]
    replicas: 4000
