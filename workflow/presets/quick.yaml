# Small sizes, laid over config.yaml. Every figure is drawn; many verdicts are inconclusive.
outdir: results/quick

studies:
  # ---- The paper's figures ----
  histograms:
    fixed: {n: 2e4, times: {to: 32, count: 65}}
    replicas: 8
  tails:
    fixed: {n: 5000}
  tail_scaling:
    fixed: {n: 5000, times: {to: 16, count: 97}}
    sweep:
      alpha: [0]
    replicas: 4
  far_tails:
    fixed: {smallest_share: 1e-13}
    sweep:
      alpha: [0, 1, 2]
      rho: [21]
    replicas: 4
  low_density:
    fixed: {n: 500, times: {to: 2000}}
    sweep:
      alpha: [0, 1.5]
      rho: [0.5]
  transition:
    fixed: {n: 5000, times: {to: 200}}
    sweep:
      rho: [1, 2.5, 4, 5.3, 8, 11, 15, 21]
    replicas: 6
  localization:
    fixed: {n: 1000, times: {to: 400}}
    sweep:
      alpha: [0, 1]
      rho: [8]
    replicas: 28
  delocalization:
    fixed: {n: 1000, times: {to: 400}}
    sweep:
      alpha: [3]
      rho: [8]
  short_range:
    fixed: {n: 1000, times: {to: 400}}
    sweep:
      rho: [8]
  drift:
    fixed: {n: 5e4}
  search:
    fixed: {runs: 3000}
    sweep:
      rho: [16, 64, 192]
  genotypes:
    fixed: {colonies: 2500}
    sweep:
      anastomosis: [0, 0.12, 0.5]
  mutations:
    fixed: {mutations: 5e4}
    sweep:
      spore_size: [5, 10]
  mutation_rules:
    fixed: {mutations: 1e4}
    sweep:
      growth: [doubling, urn]
      growth_rounds: [3]
      anastomosis: [0, 0.5]
  fixation:
    fixed: {colonies: 2500}
    sweep:
      spore_size: [5, 10]
  growth_rules:
    fixed: {colonies: 2500}
    sweep:
      growth_rounds: [7]
      anastomosis: [0]
  fleet_spread:
    sweep: {rides: [100]}
    replicas: 200
  fleet_one_way: {replicas: 200}
  fleet_demand: {replicas: 50}

  # ---- Verification: small runs, many replicas, against exact results ----
  verify_exponent:
    sweep: {alpha: [1.5]}
    replicas: 2e4
  verify_kernel:
    fixed: {n: 200}
    sweep: {alpha: [1.5]}
  verify_short_range:
    sweep: {n: [2]}
  verify_plain:
    fixed: {n: 200}
  verify_distant_pair:
    replicas: 2e4
  verify_search:
    fixed: {runs: 2e4}
    sweep: {scheme: [extrinsic]}
  verify_search_pair:
    fixed: {target: 2, time_cap: 4, runs: 2e4}
  verify_search_trio:
    fixed: {time_cap: 0.5, runs: 2e4}
  verify_fungi:
    replicas: 1000
  verify_growth:
    sweep: {growth: [urn]}
    replicas: 30
  verify_mutations:
    fixed: {mutations: 1e5}
  verify_vehicle_trio:
    sweep: {scheme: [cooperative]}
    replicas: 5000

  # ---- The target `verify` ----
  verify_dimensions:
    fixed: {times: {to: 0.5, count: 21}}
    sweep: {n: [100]}
  verify_motion:
    fixed: {n: 100}
    sweep: {correlation_time: [0.5]}
  verify_wealth:
    fixed: {n: 200}
  verify_rules:
    sweep: {rule: [uniform]}
    replicas: 2000
  verify_force:
    fixed: {n: 200, times: {to: 0.25, count: 19}}
  verify_parts:
    cases:
      simultaneous: {replicas: 2e4}
      pareto: {replicas: 4000}
    replicas: 1000
  verify_ring:
    replicas: 3e4
  verify_groups:
    sweep: {n: [4]}
  verify_records:
    sweep: {engine: [tuned]}
    replicas: 500
  verify_search_parts:
    fixed: {runs: 1e4}
    cases: {periodic: {runs: 1e4}, gamma: {runs: 1e4}}
  verify_searchers:
    fixed: {runs: 2e4}
  verify_search_mixed:
    fixed: {time_cap: 0.5, runs: 2e4}
  verify_motions:
    cases:
      levy_pair: {replicas: 4000}
    replicas: 4000
  verify_returns:
    replicas: 4000
  verify_targets:
    fixed: {runs: 1e4}
    cases:
      shape: {runs: 1e4}
      force: {runs: 1e4}
  verify_few_trips:
    sweep: {scheme: [cooperative]}

  # ---- The target `extensions` ----
  phase_diagram:
    fixed: {n: 500, times: {to: 400}}
    sweep:
      alpha: [1, 2, 3]
      rho: [4, 16]
  dimensions:
    fixed: {n: 2000, times: {to: 100}}
    sweep:
      dim: [1, 2]
      rho: [2, 4, 24]
  ensemble_size:
    fixed: {times: {to: 48}}
    sweep:
      n: [200, 2000]
      rho: [3, 5]
  run_length:
    fixed: {n: 2000, times: {to: 256, count: 49}}
    sweep:
      rho: [3, 5]
  coloured:
    fixed: {n: 1000, times: {to: 100}}
    sweep:
      alpha: [0, 3]
      correlation_time: [0.03, 0.1]
  trapped:
    fixed: {n: 500, times: {to: 100}}
    sweep:
      alpha: [0]
      trap: [0.3, 3]
  wealth:
    fixed: {n: 2e4, times: [20]}
    sweep:
      rho: [2, 6, 12]
  search_range:
    fixed: {runs: 3000}
    sweep:
      alpha: [0, 2]
      rho: [16, 64, 160]
  search_size:
    fixed: {runs: 6000}
    sweep:
      n: [20, 200]
      rho: [12, 48, 192]
  search_distance:
    fixed: {runs: 1000, time_cap: 20}
    sweep:
      target: [0.8, 1.2]
      rho: [8, 18, 40]
  fleet_costs:
    fixed: {rides: 600}
    sweep: {reset_probability: [0.5%, 2%, 10%]}
    replicas: 6
  rule_variance:
    fixed: {n: 1000}
    sweep: {rho: [8, 12, 16]}
  rule_transition:
    fixed: {n: 2000}
    sweep: {rho: [4, 6, 8, 16]}
  fission:
    sweep: {partition_noise: [0, 0.5], rho: [4, 64]}
  well_choice:
    fixed: {n: 500}
    sweep: {rho: [2, 12]}
  well_switching:
    sweep: {n: [4, 40]}
    replicas: 8
  vapour:
    fixed: {n: 1000, times: {to: 100}}
  dimension_tails:
    fixed: {n: 2000, times: {to: 100}}
    sweep:
      dim: [3]
  clocked_returns:
    fixed: {runs: 1e4}
    sweep: {rho: [12, 25, 64]}
  clocked_pairs:
    fixed: {runs: 3000}
    cases: {shared: {runs: 1000}, periodic: {runs: 3000}}
    sweep: {rho: [24, 64, 160]}
  group_size_shape:
    fixed: {n: 5000}
    sweep: {group: [2, 4, 32]}
  group_size_transition:
    fixed: {n: 1000, times: {to: 100}}
    sweep: {group: [2, 16], rho: [1, 2, 3, 4]}
  ring_late_coherence:
    fixed: {n: 2400, times: {to: 40}}
    sweep: {alpha: [0, 2], rho: [4, 12, 24]}
  ring_early_growth:
    fixed: {n: 3e4}
    sweep: {alpha: [0, 2], rho: [5, 11, 19]}
  trip_resets:
    fixed: {requests: 4e5}
    sweep: {vehicles: [100], reset_probability: [0, 1%, 10%]}
    replicas: 4
  rival_pairs:
    fixed: {runs: 1000}
    sweep: {rho: [20, 64, 200]}
  rival_returns:
    fixed: {runs: 3000}
    sweep: {rho: [10, 32, 70]}
