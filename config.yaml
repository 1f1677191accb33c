# The paper's parameters. Edit them here, or lay a partial file over them with --configfile.
# Every key is explained in docs/configuration.md. Lengths are in δ₀ and times in δ₀²/D.

seed: 1
outdir: results

# A job that would need more is refused before anything runs.
limits:
  memory_gib: 8
  events: 1e12

# The city that vehicle studies run on: one of the entries under `cities`.
city: munich

cities:
  munich:
    place: Munich, Bavaria, Germany
    # Missing files are downloaded once. If that fails or is switched off, a generated
    # stand-in city takes their place, and the figure and the tables say so.
    network: resources/munich/munich_drive.graphml.gz
    districts: resources/munich/districts.geojson
    quarter: Au-Haidhausen
    start: [48.1402, 11.5600]  # the central station
    download: true

studies:
  # ---- The paper's figures ----

  # Fig. 1b. Few particles and rare resets, so that the eye can follow each path.
  trajectories:
    model: particles
    fixed:
      n: 12
      rho: 3
      alpha: 0
      times: {from: 0, to: 4, count: 401}
      trajectories: true
    replicas: 16  # the first is drawn; all give the table its error

  # Fig. 2b. Snapshots after the first quarter of the run are pooled, which shows the tails
  # down to single particles.
  histograms:
    model: particles
    fixed:
      n: 2e5
      rho: 21
      alpha: 0
      times: {from: 0, to: 64, count: 129}
      histogram_edges: {from: -5.05, to: 5.05, count: 102}
      tail_edges: {from: 0.1, to: 10, count: 100}
      keep_positions: false
    sweep:
      scheme: [cooperative, extrinsic]
    replicas: 12

  # Fig. 2c. The algebraic tail at alpha = 2 looks too steep before t = 100, and snapshots are
  # pooled from a quarter of the run on: hence 400.
  tails:
    model: particles
    fixed:
      n: 2e5
      rho: 21
      times: {from: 0, to: 400, count: 101}
      tail_edges: {from: 0.2, to: 80, count: 121, spacing: log}
      keep_positions: false
    sweep:
      alpha: [0, 0.5, 1, 1.5, 2]
    replicas: 3

  # Fig. 2d. The paper puts the transition at rho = 5.3; the exact values are 8 for the order
  # parameter and 13.7 for a finite variance.
  transition:
    model: particles
    fixed:
      n: 2e5
      alpha: 2
      times: {from: 0, to: 256, count: 65}
      keep_positions: false
    sweep:
      rho: [0.25, 1, 2, 3, 4, 4.7, 5.3, 6, 7, 8, 9, 10, 12, 14, 17, 21]
    replicas: 6

  # Is the variance bounded for alpha < 2, even at densities that do not localize alpha = 2? The
  # time to settle grows like (1/rho)^(2/(2 - alpha)), so a smaller rho needs a much longer run,
  # or else the verdict is inconclusive.
  localization:
    model: particles
    fixed: {n: 2000, times: {from: 0, to: 6000, count: 201}, keep_positions: false}
    sweep:
      alpha: [0, 0.5, 1, 1.5]
      rho: [5, 8]
    replicas: 28

  # Does it grow for alpha > 2, even at a density that localizes alpha = 2?
  delocalization:
    model: particles
    fixed: {n: 2000, times: {from: 0, to: 2000, count: 201}, keep_positions: false}
    sweep:
      alpha: [2.5, 3]
      rho: [4, 21]
    replicas: 16

  # The same question for the kernel exp(-distance).
  short_range:
    model: particles
    fixed:
      n: 2000
      kernel: exponential
      times: {from: 0, to: 2000, count: 201}
      keep_positions: false
    sweep:
      rho: [4, 21]
    replicas: 8

  # Fig. 3a. The paper's drift is a tenth of the extrinsic rate ϱ/2.
  drift:
    model: particles
    fixed:
      n: 2e5
      rho: 21
      alpha: 0
      drift: 1.05
      times: [1.5, 3, 4.5]
      histogram_edges: {from: -1.8, to: 7.2, count: 76}
      keep_positions: false
    sweep:
      scheme: [cooperative, extrinsic]
    replicas: 16

  # Fig. 3b. A finite cloud can wander off for good, so runs stop at time_cap.
  search:
    model: search
    fixed: {n: 200, alpha: 0, target: 0.4, runs: 5000, time_cap: 10}
    sweep:
      scheme: [cooperative, extrinsic]
      rho: [4, 8, 16, 24, 32, 48, 64, 96, 128, 192, 256]

  # Fig. 4b. Fusion ties the colonies of a population together, so errors need replicas.
  genotypes:
    model: fungi
    fixed: {colonies: 25000, spore_size: 20, generations: 25}
    sweep:
      anastomosis: [0, 0.12, 0.25, 0.5]
    replicas: 8

  # Fig. 4c, left and middle: new mutations.
  mutations:
    model: mutations
    fixed: {mutations: 1e5, generations: 25}
    sweep:
      spore_size: [5, 10, 15, 20]
      anastomosis: [0, 0.25]

  # Fig. 4c, right: colonies that start half and half.
  fixation:
    model: fungi
    fixed: {colonies: 25000, generations: 25}
    sweep:
      spore_size: [5, 10, 15, 20]
      anastomosis: [0, 0.25]
    replicas: 4

  # For the claims on Fig. 4: each reading of the growth phase, short and at the paper's length.
  # After 0 or 1 rounds, a spore is not much smaller than its colony: it takes all or half of it.
  growth_rules:
    model: fungi
    fixed: {colonies: 25000, spore_size: 20, generations: 25}
    sweep:
      growth: [resampling, doubling, urn]
      growth_rounds: [0, 1, 3, 7]
      anastomosis: [0, 0.25]
    replicas: 4

  # Fig. 5a. 400 fleets give the variance to about 1 %. The longer run shows the free fleet
  # filling the city, and the plateau of the other two.
  fleet_spread:
    model: vehicles
    fixed: {vehicles: 100, steps: 10, reset_probability: 10%}
    sweep:
      scheme: [free, cooperative, extrinsic]
      rides: [100, 400]
    replicas: 400

  # The free fleet of Fig. 5a again, obeying one-way rules, of which the paper is silent.
  fleet_one_way:
    model: vehicles
    fixed: {vehicles: 100, steps: 10, scheme: free, rides: 400, one_way: true}
    replicas: 400

  # Figs. 5b and 5c: one ride in a hundred ends in the quarter.
  fleet_demand:
    model: vehicles
    fixed: {vehicles: 100, steps: 10, reset_probability: 10%, preference: 1%, trajectories: true}
    sweep:
      scheme: [extrinsic, cooperative]
      rides: [400]
    replicas: 400

  # ---- Verification: small runs, many replicas, against exact results ----

  # Many tiny populations, against an identity that holds for any number of colonies.
  verify_fungi:
    model: fungi
    fixed: {colonies: 25, spore_size: 5, anastomosis: 0.5, generations: 8}
    replicas: 4000

  # Two vehicles and one ride: the case in which cooperative resetting has an exact variance.
  verify_vehicle_pair:
    model: vehicles
    fixed: {vehicles: 2, rides: 1, scheme: cooperative, reset_probability: 25%}
    replicas: 40_000

  # The verify_* studies appear in no figure. They are small ensembles with many replicas, which
  # gives the checks against exact results the power to see an error of a few percent.
  # With fewer replicas the variance is too skewed to test, and its check is left out.
  verify_pair:
    model: particles
    fixed: {n: 2, rho: 8, drift: 0.5, times: [0.25, 1], keep_positions: false}
    sweep:
      scheme: [cooperative, extrinsic]
    replicas: 1e5

  # Dense times, so that the contraction can be integrated and held against the variance.
  verify_kernel:
    model: particles
    fixed: {n: 100, rho: 8, times: {from: 0, to: 1, count: 21}, keep_positions: false}
    sweep:
      alpha: [1.5, 2]
    replicas: 2000

  # A correlation time of 0 is white noise.
  verify_motion:
    model: particles
    fixed:
      n: 100
      rho: 8
      dim: 2
      drift: 1
      trap: 0.5
      noise: coloured
      times: [0.25, 0.5, 1, 2]
      keep_positions: false
    sweep:
      correlation_time: [0, 0.5]
    replicas: 2000

  verify_search:
    model: search
    fixed: {n: 200, rho: 32, target: 0.4, runs: 1e5}
    sweep:
      scheme: [extrinsic, free]

  # ---- The target `extensions` ----

  # Extension 1. Few particles and long runs, since time is what settling takes.
  phase_diagram:
    model: particles
    fixed: {n: 1000, times: {from: 0, to: 5000, count: 201}, keep_positions: false}
    sweep:
      alpha: [0, 0.5, 1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 3]
      rho: [1, 2, 4, 8, 16, 32]
    replicas: 8

  # Extension 2a. The densities pass 8, 16 and 24, the exact critical values.
  dimensions:
    model: particles
    fixed: {n: 1e4, alpha: 2, times: {from: 0, to: 240, count: 25}, keep_positions: false}
    sweep:
      dim: [1, 2, 3]
      rho: [2, 4, 6, 8, 12, 16, 20, 24, 30, 40]
    replicas: 8

  # Extension 2b. The small ensembles are what needs so many replicas.
  ensemble_size:
    model: particles
    fixed: {alpha: 2, times: {from: 0, to: 96, count: 25}, keep_positions: false}
    sweep:
      n: [200, 2000, 2e4, 2e5]
      rho: [2, 3, 4, 5, 7]
    replicas: 32

  # Extension 2c. One long run, read as if it had stopped at half its length, a quarter and so on.
  run_length:
    model: particles
    fixed:
      n: 1e4
      alpha: 2
      times: {from: 0.0625, to: 4096, count: 65, spacing: log}
      keep_positions: false
    sweep:
      rho: [2, 3, 4, 5, 7]
    replicas: 12

  # Extension 3. Many snapshots make the growth exponents precise. At this density, α = 1.5
  # fluctuates so slowly that it needs about ten times the particles for a verdict.
  coloured:
    model: particles
    fixed:
      n: 5000
      rho: 8
      noise: coloured
      times: {from: 0.1, to: 200, count: 301, spacing: log}
      keep_positions: false
    sweep:
      alpha: [0, 1, 3]
      correlation_time: [0.03, 0.1, 0.3, 1]
    replicas: 16

  trapped:
    model: particles
    fixed:
      n: 2500
      rho: 8
      times: {from: 0, to: 200, count: 201, spacing: linear}
      keep_positions: false
    sweep:
      alpha: [0, 1, 3]
      trap: [0.1, 0.3, 1, 3, 10]
    replicas: 16

  # Extension 4. Only ϱ/σ² matters; wealth condenses below 1.44, and its variance is finite above 4.
  wealth:
    model: particles
    fixed: {n: 1e5, alpha: 0, noise: geometric, volatility: 1, times: [40]}
    sweep:
      rho: [1, 2, 3, 4, 6, 8, 12, 20, 32]
    replicas: 8

  # Extension 5. Each list of densities must bracket the optimum of every curve.
  search_range:
    model: search
    fixed: {n: 200, target: 0.4, runs: 2e4, time_cap: 10}
    sweep:
      alpha: [0, 1, 2, 3, 4]
      rho: [16, 32, 48, 64, 96, 128]

  search_size:
    model: search
    fixed: {alpha: 0, target: 0.4, runs: 4e4, time_cap: 10}
    sweep:
      n: [10, 20, 50, 100, 200, 1000]
      rho: [8, 16, 32, 48, 64, 96, 128]

  # At α = 0 the distance only rescales time and density, so this study takes α = 2.
  search_distance:
    model: search
    fixed: {n: 200, alpha: 2, runs: 8000, time_cap: 150}
    sweep:
      target: [0.8, 1.2, 2, 3.2]
      rho: [5, 6.5, 8, 10, 13, 17, 22, 30]

  # Extension 6. The second half of the run is averaged; demand is followed within the first.
  fleet_costs:
    model: vehicles
    fixed: {vehicles: 100, steps: 10, rides: 1000, preference: 1%, route_resets: true}
    sweep:
      scheme: [extrinsic, cooperative]
      reset_probability: [0.5%, 1%, 2%, 5%, 10%, 20%, 50%]
    replicas: 24

  # Extension 7. The rules' strengths are about 1, 1/2 and 2/3, so these densities let each
  # meet the midpoint at equal scaled densities.
  rule_variance:
    model: particles
    fixed: {n: 5000, alpha: 0, times: {from: 0, to: 64, count: 65}, keep_positions: false}
    sweep:
      rule: [midpoint, one-sided, uniform]
      rho: [4, 6, 8, 16, 24]
    replicas: 8

  rule_transition:
    model: particles
    fixed: {n: 1e4, alpha: 2, times: {from: 0, to: 128, count: 9}, keep_positions: false}
    sweep:
      rule: [midpoint, one-sided, uniform, copy]
      rho: [2, 3, 4, 6, 8, 12, 16, 24]
    replicas: 24  # for errors under 2 % in the variance, which is compared within 10 %

  fission:
    model: particles
    fixed: {n: 2000, alpha: 0, times: {from: 0, to: 16, count: 65}, keep_positions: false}
    sweep:
      partition_noise: [0, 0.25, 0.5]
      rho: [4, 16, 64, 256]
    replicas: 8

  # Extension 8. In this double well a cooperative cloud picks a side above rho = 5.7.
  well_choice:
    model: particles
    fixed:
      n: 2000
      alpha: 0
      force: [0, 2, 0, -1]
      times: {from: 0, to: 100, count: 51}
      keep_positions: false
    sweep:
      scheme: [cooperative, extrinsic]
      rho: [2, 4, 5, 6.5, 8, 12, 16]
    replicas: 12

  # The times must be evenly spaced, and resolve the extrinsic cloud's short memory.
  well_switching:
    model: particles
    fixed:
      rho: 8
      alpha: 0
      force: [0, 2, 0, -1]
      times: {from: 0, to: 1500, count: 7501}
      keep_positions: false
    sweep:
      scheme: [cooperative, extrinsic]
      n: [4, 12, 24, 40, 64]
    replicas: 16

# Values of a sweep that a panel singles out. If a new sweep lacks these, the nearest stand in.
figures:
  fig2d: {inset: [1, 4, 5.3, 8, 21]}  # the densities whose variance the inset shows
  fig5a: {schemes: [free, cooperative], rides: [100]}  # the fleets on the map
  fig5b: {rides: [400]}
  fig5c: {rides: [400]}
