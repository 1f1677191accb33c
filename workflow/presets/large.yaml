# Sizes for a cluster, laid over config.yaml: a hundred times the particles, and more replicas.
outdir: results/large

limits:
  memory_gib: 32
  events: 1e14

studies:
  # ---- The paper's figures ----
  histograms:
    fixed: {n: 2e7, histogram_edges: {from: -6.55, to: 6.55, count: 132}}
    replicas: 12
  tails:
    fixed: {n: 2e7, times: {to: 400, count: 201}}
    replicas: 8
  tail_scaling:
    fixed: {n: 2e6, times: {to: 400, count: 257}}
    sweep:
      alpha: [0, 0.5, 1, 1.5, 2]
    replicas: 4
  far_tails:
    fixed: {tracers: 512}
    replicas: 16
  low_density:
    fixed: {n: 2e4, times: {to: 1e5}}
    sweep:
      rho: [0.5, 2]
  transition:
    fixed: {n: 2e7, times: {to: 256}}
    replicas: 8
  localization:
    fixed: {n: 2e4, times: {to: 1e5}}
    sweep:
      alpha: [0, 0.5, 1, 1.5]
      rho: [2, 4, 8]
    replicas: 28
  delocalization:
    fixed: {n: 2e4, times: {to: 2e4}}
  short_range:
    fixed: {n: 2e4, times: {to: 2e4}}
    replicas: 16
  drift:
    fixed: {n: 2e7}
  search:
    fixed: {runs: 5e5}
  genotypes:
    replicas: 128
  mutations:
    fixed: {mutations: 1e7}
  mutation_rules:
    fixed: {mutations: 5e6}
  fixation:
    replicas: 64
  growth_rules:
    replicas: 64
  fleet_spread: {replicas: 2000}
  fleet_one_way: {replicas: 2000}
  fleet_demand: {replicas: 2000}

  # ---- The target `extensions` ----
  phase_diagram:
    fixed: {n: 1e4, times: {to: 1e5}}
    replicas: 16
  dimensions:
    fixed: {n: 2e5, times: {to: 3000}}
    replicas: 16
  ensemble_size:
    sweep:
      n: [200, 2000, 2e4, 2e5, 2e6]
    replicas: 256
  run_length:
    fixed: {n: 2e5, times: {to: 65536, count: 81}}
  coloured:
    fixed: {n: 2e5, times: {to: 400}}
    sweep:
      alpha: [0, 1, 1.5, 3]
  trapped:
    fixed: {n: 2e5}
  wealth:
    fixed: {n: 1e6}
  search_range:
    fixed: {runs: 2e5}
  search_size:
    fixed: {runs: 2e5}
  search_distance:
    fixed: {runs: 1e5}
  fleet_costs: {replicas: 400}
  rule_transition:
    fixed: {n: 2e5, times: {to: 1024}}
  well_choice:
    fixed: {n: 2e5}
  vapour:
    fixed: {n: 1e6}
  dimension_tails:
    fixed: {n: 2e6}
    sweep:
      dim: [1, 2, 3]
  clocked_pairs:
    fixed: {runs: 1e6}
    cases: {shared: {runs: 1e6}, periodic: {runs: 1e6}}
  group_size_shape:
    fixed: {n: 2e6}
  group_size_transition:
    fixed: {n: 2e5, times: {to: 3000}}
  ring_late_coherence:
    fixed: {n: 6e5}
  ring_early_growth:
    fixed: {n: 6e6}
  trip_resets:
    fixed: {requests: 1e8}
  rival_pairs:
    fixed: {runs: 1e6}
  rival_returns:
    fixed: {runs: 2e5}
