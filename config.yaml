# The paper's parameters. Edit them here, or lay a partial file over them with --configfile.
# Every key is explained in docs/configuration.md. Lengths are in δ₀ and times in δ₀²/D.

seed: 1
outdir: results

# A job that would need more is refused before anything runs.
limits:
  memory_gib: 8
  events: 1e12

# For long simulations; see docs/long-runs.md. Neither changes a result.
job_minutes: 2  # a point whose replicas take longer is split into several jobs
checkpoint_minutes: 10  # a simulation saves its state this often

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
  # Each study has the replicas that its most demanding claim needs. A verdict wants three standard
  # errors to spare, and more where the error itself rests on few replicas: 9.2 for four of them.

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
  # down to single particles. With fewer replicas, some seeds cannot tell if the two tails are parallel.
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
    replicas: 6

  # Fig. 2c, at the paper's N. The claims on these tails are judged on far_tails, so a short run
  # will do; at α = 2 its tail is still filling, as is the mean field that is drawn beside it.
  tails:
    model: particles
    fixed:
      n: 2e5
      rho: 21
      times: {from: 0, to: 32, count: 65}
      tail_edges: {from: 0.2, to: 80, count: 121, spacing: log}
      keep_positions: false
    sweep:
      alpha: [0, 0.5, 1, 1.5, 2]
    replicas: 2

  # How counted particles scale with ϱ. The notes of the claims quote it, and no verdict needs it.
  tail_scaling:
    model: particles
    fixed:
      n: 2e4
      times: {from: 0, to: 32, count: 129}
      tail_edges: {from: 0.5, to: 40, count: 141, spacing: log}
      keep_positions: false
    sweep:
      alpha: [0, 1, 2]
      rho: [21, 42, 84]
    replicas: 2

  # Fig. 2e: the tails down to 10⁻²⁵, at the paper's density and with it doubled twice. The closest
  # call is the power of ϱ at α = 2, which must be known to 0.0015, and is known three times as well.
  far_tails:
    model: far_tail
    fixed:
      distances: {from: 0.1, to: 1e9, count: 401, spacing: log}
      smallest_share: 1e-25
      tracers: 16
    sweep:
      alpha: [0, 0.5, 1, 1.5, 2]
      rho: [21, 42, 84]
    replicas: 4

  # Fig. 2d. The paper puts the transition at rho = 5.3; the exact values are 8 for the order
  # parameter and 13.7 for a finite variance. Four replicas give the order parameter to 0.003, for
  # a margin of 0.05. Its bias near the transition is larger, and only a longer run reduces that.
  # The last density is there to show a bounded variance; at 21 the tail makes that too noisy.
  transition:
    model: particles
    fixed:
      n: 2e5
      alpha: 2
      times: {from: 0, to: 128, count: 65}
      keep_positions: false
    sweep:
      rho: [0.25, 1, 2, 3, 4, 4.7, 5.3, 6, 7, 8, 9, 10, 12, 14, 21, 30]
    replicas: 4

  # Is the variance bounded for alpha < 2, even at a density that does not localize alpha = 2? The
  # time to settle grows like (1/rho)^(2/(2 - alpha)), so a smaller rho needs a much longer run,
  # or else the verdict is inconclusive. At α = 1.5 the variance fluctuates so slowly that it takes
  # about a hundred replicas to know the growth exponent to 0.006. Smaller α follow below.
  localization:
    model: particles
    fixed: {n: 2000, times: {from: 0, to: 6000, count: 201}, keep_positions: false}
    sweep:
      alpha: [1.5]
      rho: [5]
    replicas: 96

  # The same question down to ϱ = 0.5. The run lets α = 1 settle there. At α = 1.5 that takes
  # millions of time units, so the mean field carries on where the particles stop. The replicas
  # give the growth exponent at α = 1 to 0.007.
  low_density:
    model: particles
    fixed: {n: 2000, times: {from: 0, to: 16000, count: 201}, keep_positions: false}
    sweep:
      alpha: [0, 0.5, 1, 1.5]
      rho: [0.5, 1]
    replicas: 24

  # Does it grow for alpha > 2, even at a density that localizes alpha = 2? Few particles escape
  # there, so the growth exponent is noisy, and it must be known to 0.04.
  delocalization:
    model: particles
    fixed: {n: 2000, times: {from: 0, to: 2000, count: 201}, keep_positions: false}
    sweep:
      alpha: [2.5, 3]
      rho: [4, 21]
    replicas: 24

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

  # Does that hold for each reading of the growth phase, and at both ends of the paper's rates? The
  # smallest effect is then about eight standard errors.
  mutation_rules:
    model: mutations
    fixed: {mutations: 5e4, spore_size: 10, generations: 25}
    sweep:
      growth: [resampling, doubling, urn]
      growth_rounds: [3, 7]
      anastomosis: [0, 0.12, 0.5]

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
  # The verify_* studies appear in no figure. Their sizes let the checks catch an error of 2 % in
  # any rate, exponent or probability; tables/sensitivity.csv says what a run achieved.

  # Two particles. With fewer replicas the variance is too skewed to test.
  verify_pair:
    model: particles
    fixed: {n: 2, rho: 8, drift: 0.5, times: [0.25, 1], keep_positions: false}
    sweep:
      scheme: [cooperative, extrinsic]
    replicas: 1e5

  # A pair drifts far apart in a long run, and its rate then depends strongly on alpha.
  verify_exponent:
    model: particles
    fixed: {n: 2, rho: 6, times: [200], keep_positions: false}
    sweep:
      alpha: [1.5, 2]
    replicas: 5e4

  # Dense times, so that the contraction can be integrated and held against the variance.
  verify_kernel:
    model: particles
    fixed: {n: 1000, rho: 12, times: {from: 0, to: 2, count: 51}, keep_positions: false}
    sweep:
      alpha: [1.5, 2]
    replicas: 600

  # The pair tests the kernel, and the larger ensemble tests the rate.
  verify_short_range:
    model: particles
    fixed:
      kernel: exponential
      rho: 10
      times: {from: 0, to: 1, count: 26}
      keep_positions: false
    sweep:
      n: [2, 400]
    replicas: 6000

  # The engine that draws the paths of Fig. 1b. Its snapshots test the histograms and the tails.
  verify_plain:
    model: particles
    fixed:
      n: 500
      rho: 12
      engine: plain
      times: [0.5, 1, 1.5, 2]
      histogram_edges: [-2, -0.3, 0, 1, 1.5]
      tail_edges: [0.5, 1, 2, 4]
      snapshots: true
      keep_positions: false
    replicas: 600

  # A kernel below 1/1024, which the tuned engine decides in a rare branch of its own.
  verify_distant_pair:
    model: particles
    fixed: {n: 2, alpha: 2, start: [-17, 17], rho: 3e6, times: [0.001], keep_positions: false}
    replicas: 2e5

  # The time of a search depends strongly on the rate only where resets are too frequent.
  verify_search:
    model: search
    fixed: {n: 200, rho: 300, target: 0.4, runs: 1e5}
    sweep:
      scheme: [extrinsic, free]

  # A cooperative search can be solved for two particles, and over a short distance for three.
  verify_search_pair:
    model: search
    fixed: {n: 2, rho: 4, alpha: 2, target: 4, time_cap: 16, runs: 4e5}

  verify_search_trio:
    model: search
    fixed: {n: 3, rho: 16, alpha: 0, target: 1, time_cap: 2, runs: 3e5}

  # Many tiny populations, against an identity that holds for any number of colonies.
  verify_fungi:
    model: fungi
    fixed: {colonies: 25, spore_size: 5, anastomosis: 0.5, generations: 8}
    replicas: 4000

  # Spores of three nuclei drift fast, so a few generations show the rates of drift and of fusion.
  verify_growth:
    model: fungi
    fixed: {colonies: 5000, spore_size: 3, anastomosis: 0.4, generations: 6}
    sweep:
      growth: [resampling, doubling, urn]
    replicas: 150

  # Frequent fusion makes fixation rare, and sensitive to how frequent it is.
  verify_mutations:
    model: mutations
    fixed: {mutations: 2e6, spore_size: 2, anastomosis: 0.75, generations: 2, growth_rounds: 3}

  # For so few vehicles, every way in which one round can end is listed.
  verify_vehicle_pair:
    model: vehicles
    fixed: {vehicles: 2, rides: 1, scheme: cooperative, reset_probability: 25%}
    replicas: 40_000

  verify_vehicle_trio:
    model: vehicles
    fixed: {vehicles: 3, rides: 1, steps: 3, reset_probability: 50%, route_resets: true}
    sweep:
      scheme: [cooperative, extrinsic]
    replicas: 40_000

  # Frequent resets empty the quarter, so that each ride tests the preference anew.
  verify_preference:
    model: vehicles
    fixed: {vehicles: 1000, rides: 20, scheme: extrinsic, reset_probability: 50%, preference: 20%}
    replicas: 200

  # ---- The target `verify`: the models that the paper's figures do not use ----
  # These catch an error of a few per cent.

  # The pair tests the kernel, and the larger ensemble tests the rate.
  verify_dimensions:
    model: particles
    on_request: true
    fixed: {dim: 3, alpha: 2, rho: 16, times: {from: 0, to: 1, count: 41}, keep_positions: false}
    sweep:
      n: [2, 300]
    replicas: 2000

  # A correlation time of 0 is white noise.
  verify_motion:
    model: particles
    on_request: true
    fixed:
      n: 250
      rho: 8
      dim: 2
      drift: 1
      trap: 1
      noise: coloured
      times: [0.25, 0.5, 1, 2]
      keep_positions: false
    sweep:
      correlation_time: [0, 0.5]
    replicas: 2000

  # Weak noise, since wealth soon becomes too skewed for its variance to be tested.
  verify_wealth:
    model: particles
    on_request: true
    fixed:
      n: 1000
      rho: 12
      noise: geometric
      volatility: 0.2
      times: [0.4, 0.8, 1.2]
      keep_positions: false
    replicas: 800

  # The other rules, with every option that changes a reset.
  verify_rules:
    model: particles
    on_request: true
    fixed:
      n: 80
      rho: 32
      fraction: 0.4
      partition_noise: 0.25
      extrinsic_rate: 1
      drift: 2
      times: [0.5, 1, 1.5]
      keep_positions: false
    sweep:
      rule: [one-sided, uniform, copy]
    replicas: 1e4

  # A tilted double well.
  verify_force:
    model: particles
    on_request: true
    fixed:
      n: 1000
      rho: 32
      force: [2, 2, 0, -1]
      times: {from: 0, to: 1, count: 71}
      keep_positions: false
    replicas: 600

  # Groups, clocks, boxes and unequal particles, each where its moments are known.
  verify_parts:
    model: particles
    on_request: true
    fixed: {n: 60, rho: 12, times: [0.4, 0.9, 1.4, 1.9], keep_positions: false}
    cases:
      groups: {group: 4}
      part_way: {group: 4, fraction: 0.5}
      species: {diffusion: [0, 0.5, 3]}
      simultaneous: {scheme: extrinsic, clock: shared, n: 4, replicas: 1e5}
      periodic: {clock: shared, waiting: periodic, group: 7, rho: 9.5}
      gamma: {scheme: extrinsic, waiting: gamma, waiting_shape: 3, drift: 1}
      pareto: {clock: shared, waiting: pareto, waiting_shape: 3, n: 20, replicas: 2e4}
      box: {scheme: extrinsic, space: box, length: 1.2, n: 100}
      fission: {partition_noise: 0.5, n: 20}
    replicas: 4000

  verify_ring:
    model: particles
    on_request: true
    fixed:
      {n: 2, rho: 40, space: ring, length: 2, times: [0.4, 0.9, 1.4, 1.9], keep_positions: false}
    replicas: 3e5

  # A cloud that straddles the seam shows whether partners meet on the shorter arc.
  verify_seam:
    model: particles
    on_request: true
    fixed: {n: 20, rho: 20, space: ring, length: 2, start: 0.7, times: [0.3]}
    replicas: 4000

  # Only a start off the centre tells a box from a ring.
  verify_walls:
    model: particles
    on_request: true
    fixed: {n: 60, scheme: free, space: box, length: 4, start: 1.5, times: [2]}
    replicas: 4000

  # A group's rate where it depends on the distance. The lone group tests its kernel.
  verify_groups:
    model: particles
    on_request: true
    fixed:
      {group: 4, alpha: 2, rho: 12, times: {from: 0, to: 1, count: 26}, keep_positions: false}
    sweep:
      n: [4, 200]
    replicas: 3000

  # Every recorded observable against the particles themselves, and the model's symmetries.
  verify_records:
    model: particles
    on_request: true
    fixed:
      n: 6
      dim: 3
      alpha: 1
      rho: 12
      rule: one-sided
      partition_noise: 0.5
      times: [0.5, 1]
      histogram_edges: [-2, -0.3, 0, 1, 1.5]
      tail_edges: [0.5, 1, 2, 4]
      observe: [minimum, maximum, first_gap, radius]
      snapshots: true
    sweep:
      engine: [tuned, plain]
    replicas: 12_000

  # Several searchers and a drift, under extrinsic resets alone and beside cooperative ones.
  verify_searchers:
    model: search
    on_request: true
    fixed: {n: 3, searchers: 2, rho: 16, drift: 3, scheme: extrinsic, target: 1, runs: 2e5}

  verify_search_mixed:
    model: search
    on_request: true
    fixed:
      {n: 3, searchers: 2, rho: 8, extrinsic_rate: 3, drift: 1, target: 1, time_cap: 1, runs: 1.5e5}

  # Who plays which part in an uneven rule, and the search with groups and clocks.
  verify_search_parts:
    model: search
    on_request: true
    fixed: {n: 1, scheme: extrinsic, rho: 12, target: 1, time_cap: 1000, runs: 1.2e5}
    cases:
      periodic: {waiting: periodic, runs: 1.6e5}
      gamma: {waiting: gamma, waiting_shape: 8, runs: 2.2e5}
      one_sided: {scheme: cooperative, n: 2, rule: one-sided, time_cap: 2}
      groups: {scheme: cooperative, n: 7, group: 3, time_cap: 2}
      shared: {scheme: cooperative, n: 7, group: 3, clock: shared, time_cap: 2}

  # The other motions, alone and in pairs. Lévy flights show their waves in place of a variance.
  verify_motions:
    model: particles
    on_request: true
    fixed: {n: 20, times: [0.4, 0.8, 1.2]}
    cases:
      runs: {motion: run-and-tumble, speed: 2, tumble_rate: 6, rate: 2}
      runs_in_pairs: {motion: run-and-tumble, speed: 2, tumble_rate: 3, rho: 12, dim: 3}
      active: {motion: active, speed: 2, rotational_diffusion: 3, rho: 4, dim: 2}
      active_in_space: {motion: active, speed: 2, rotational_diffusion: 2, rate: 1, dim: 3}
      levy: {motion: levy, levy_index: 0.8, rate: 2, dim: 2, observe: quantiles}
      levy_pair: {motion: levy, levy_index: 1.5, rho: 12, n: 2, observe: minimum, replicas: 3e4}
      own:
        motion: selfreset.models.particles.known_functions:steady_run
        memory: 2
        rate: 2
        replicas: 3e4
    replicas: 1e4

  # The identities know what each of these functions amounts to, and import no other.
  verify_returns:
    model: particles
    on_request: true
    fixed: {n: 20, rate: 2, times: [0.5, 1, 1.5], keep_positions: false}
    cases:
      tuned: {engine: tuned}
      plain: {engine: plain}
      elsewhere: {reset_to: 1}
      pause: {pause: 0.4}
      travel: {return_speed: 1}
      by_place: {rate: "selfreset.models.particles.known_functions:square", rate_bound: 30}
      by_age: {rate: "selfreset.models.particles.known_functions:ageing", rate_bound: 8}
      partial: {reset_to: "selfreset.models.particles.known_functions:halfway"}
    replicas: 1e4

  verify_targets:
    model: search
    on_request: true
    fixed: {rate: 2, target: 1, time_cap: .inf, runs: 1e5}
    cases:
      tuned: {engine: tuned}
      plain: {engine: plain}
      elsewhere: {reset_to: -0.3, start: reset}
      exits: {target: [-0.5, 1], start: 0.3, diffusion: 0.5, drift: 0.5}
      interval: {target: 1.2, target_radius: 0.3, space: ring, length: 2.5}
      wall: {space: box, length: 2.2, rate: 0.5}
      disc: {dim: 2, target_radius: 0.25}
      ball: {dim: 3, target_radius: 0.5}
      shape: {dim: 2, target: "selfreset.models.particles.known_functions:disc", runs: 3e4}
      runs: {motion: run-and-tumble, speed: 2, tumble_rate: 3}
      force: {force: [0, 1, 0, -1], trap: 0.5, runs: 2e4}
      travel: {return_speed: 1, pause: 0.3}
      random_pause: {pause: "selfreset.models.particles.known_functions:exponential_pause"}
      by_place: {rate: "selfreset.models.particles.known_functions:on_the_left", rate_bound: 4}
      partial: {reset_to: "selfreset.models.particles.known_functions:halfway"}

  # A few large cells make a town so small that every placing of its three vehicles can be listed.
  verify_trips:
    model: trips
    on_request: true
    fixed: {cell: 3000, vehicles: 3, requests: 4e5, reset_probability: 30%}
    sweep:
      scheme: [cooperative, extrinsic, rebalance]
    replicas: 100

  # So few trips that each one counts, and that their replay can be listed too.
  verify_few_trips:
    model: trips
    on_request: true
    fixed:
      generated_trips: 60
      cell: 3000
      vehicles: 3
      order: both
      requests: 1e5
      reset_probability: 30%
    sweep:
      scheme: [cooperative, extrinsic, rebalance]
    replicas: 1000  # the checks of a replay need so many

  # ---- The target `extensions` ----

  # Extension 1. Few particles and long runs, since time is what settling takes.
  phase_diagram:
    model: particles
    fixed: {n: 1000, times: {from: 0, to: 5000, count: 201}, keep_positions: false}
    sweep:
      alpha: [0, 0.5, 1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 3]
      rho: [1, 2, 4, 8, 16, 32]
    replicas: 8

  # Extension 1c. So steep a kernel lets the vapour form early, and at this density the core
  # outlasts the run. About 10⁴ particles escape in all, which gives the exponent to 0.03.
  vapour:
    model: particles
    fixed:
      n: 2.5e4
      alpha: 6
      rho: 64
      times: {from: 0.5, to: 200, count: 53, spacing: log}
      keep_positions: false
    replicas: 16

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

  # Extension 2e. Both exact critical densities lie below this one, in either dimension.
  dimension_tails:
    model: particles
    fixed:
      n: 6e4
      alpha: 2
      rho: 32
      times: {from: 0, to: 400, count: 201}
      tail_edges: {from: 1, to: 80, count: 89, spacing: log}
      keep_positions: false
    sweep:
      dim: [2, 3]
    replicas: 4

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
    replicas: 24  # for errors of about 2 % in the variance, which is compared within 10 %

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

  # Extension 9. Periodic pairs and periodic returns differ by 1.5 %, and these runs give the pairs'
  # least time to 0.15 %. Each list of densities must bracket the optimum of every case.
  clocked_returns:
    model: search
    fixed: {n: 1, scheme: extrinsic, target: 0.4, runs: 1e5, time_cap: 10}
    cases:
      exponential:
      periodic: {waiting: periodic}
    sweep:
      rho: [12, 16, 20, 25, 32, 40, 50, 64]

  clocked_pairs:
    model: search
    fixed: {n: 200, alpha: 0, target: 0.4, runs: 1e5, time_cap: 10}
    cases:
      own:
      shared: {clock: shared, runs: 3e4}
      periodic: {clock: shared, waiting: periodic, runs: 3e5}
    sweep:
      rho: [32, 40, 50, 64, 80, 100]

  # Extension 10.
  group_size_shape:
    model: particles
    fixed:
      n: 5e4
      rho: 8
      alpha: 0
      times: {from: 0, to: 12, count: 25}
      histogram_edges: {from: -4.1, to: 4.1, count: 42}
      keep_positions: false
    sweep:
      group: [2, 3, 4, 8, 32]
    replicas: 16

  # A shorter run overestimates the critical density by too much for a verdict.
  group_size_transition:
    model: particles
    fixed: {n: 1e4, alpha: 2, times: {from: 0, to: 720, count: 25}, keep_positions: false}
    sweep:
      group: [2, 4, 16]
      rho: [1, 1.5, 2, 2.5, 3, 4, 5, 6, 7]
    replicas: 16

  # Extension 11. The particles start evenly spread, so that a cloud has to form by chance.
  ring_late_coherence:
    model: particles
    fixed:
      n: 2.4e4
      space: ring
      length: 6
      start: [-2.75, -2.25, -1.75, -1.25, -0.75, -0.25, 0.25, 0.75, 1.25, 1.75, 2.25, 2.75]
      times: {from: 0, to: 80, count: 41}
      keep_positions: false
    sweep:
      alpha: [0, 1, 2]
      rho: [4, 6, 8, 10, 12, 16, 20, 24, 32]
    replicas: 6

  # Here they fill 15 of 16 evenly spaced points, which gives them the coherence 1/15.
  ring_early_growth:
    model: particles
    fixed:
      n: 3e5
      space: ring
      length: 6
      start: [-2.625, -2.25, -1.875, -1.5, -1.125, -0.75, -0.375, 0,
              0.375, 0.75, 1.125, 1.5, 1.875, 2.25, 2.625]
      times: {from: 0, to: 2, count: 9}
      keep_positions: false
    sweep:
      alpha: [0, 1, 2]
      rho: [5, 7, 9, 11, 13, 16, 19, 22, 26]
    replicas: 12

  # Extension 12. For a city of your own, add `trips: FILE` to `fixed`; without it they are generated.
  trip_resets:
    model: trips
    fixed: {requests: 4e6, order: both}
    sweep:
      vehicles: [50, 100, 200]
      scheme: [extrinsic, cooperative, rebalance]
      reset_probability: [0, 0.3%, 1%, 3%, 10%, 30%]
    replicas: 16

  # Extension 13. Both studies need the same cases and the same cap, of which an eighth is the cap
  # of Fig. 3b. Every target is 0.4 away from the start. Each list of densities must bracket the
  # optimum of every case; above ϱ = 75, periodic returns leave a tumbler no time to arrive.
  rival_pairs:
    model: search
    on_request: true
    fixed: {n: 200, alpha: 0, runs: 2e4, time_cap: 80}
    cases:
      line: {target: 0.4}
      disc: {dim: 2, target: 0.6, target_radius: 0.2}
      ball: {dim: 3, target: 0.6, target_radius: 0.2}
      tumbling: {target: 0.4, motion: run-and-tumble, speed: 15, tumble_rate: 150}
    sweep:
      rho: [32, 44, 60, 80, 105, 140]

  rival_returns:
    model: search
    on_request: true
    fixed: {n: 1, scheme: extrinsic, runs: 4e4, time_cap: 80}
    cases:
      line: {target: 0.4}
      disc: {dim: 2, target: 0.6, target_radius: 0.2}
      ball: {dim: 3, target: 0.6, target_radius: 0.2}
      tumbling: {target: 0.4, motion: run-and-tumble, speed: 15, tumble_rate: 150}
    sweep:
      waiting: [exponential, periodic]
      rho: [14, 19, 26, 34, 44, 56, 70]

# Values of a sweep that a panel singles out. If a new sweep lacks these, the nearest stand in.
figures:
  fig2d: {inset: [1, 4, 5.3, 8, 21]}  # the densities whose variance the inset shows
  fig5a: {schemes: [free, cooperative], rides: [100]}  # the fleets on the map
  fig5b: {rides: [400]}
  fig5c: {rides: [400]}
