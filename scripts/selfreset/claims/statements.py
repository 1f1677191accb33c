"""The sentences of the paper that Fig. 2 tests. The tally counts each once, whatever its rows."""

EXPONENTIAL = "At $α = 0$ the cloud's tail falls exponentially, with the decay rate $√ϱ$."
AS_EXTRINSIC = (
    "At $α = 0$ the tail falls as fast as it does under extrinsic resetting at the rate $μ₀N$."
)
EXCESS = "At $α = 0$ the cooperative tail lies above the extrinsic one by a constant factor."
STRETCHED = (
    "For $0 < α < 2$ the tail is the stretched exponential $exp(−√ϱ·χ^(1 − α/2)/(1 − α/2))$."
)
ALGEBRAIC = "At $α = 2$ the tail is a power law $χ^(−a)$, with the exponent $a = √ϱ$."
SCALING = "The tails steepen with the density, in proportion to $√ϱ$."
FLUX = "In the tail, resets carry particles inwards with the flux $ϱ·p·|p/p′|·χ^(−α)$."
BOUNDED = "For $α < 2$ the variance stays bounded, at every density."
UNBOUNDED = "For $α > 2$ the variance grows without bound, at every density."
SHORT_RANGE = "Resets whose rate falls exponentially with distance do not localize the particles."
TRANSITION = "At $α = 2$ a sparse cloud spreads and a dense one is localized."
SECOND_ORDER = "The transition at $α = 2$ is of second order."
CRITICAL_DENSITY = "At $α = 2$ the cloud is localized above $√ϱ ≈ 2.3$."
