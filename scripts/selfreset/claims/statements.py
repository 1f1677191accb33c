"""The sentences of the paper that Fig. 2 tests. Each counts once, however much it says."""

EXPONENTIAL = "At $α = 0$ the cloud's tail falls exponentially, with the decay rate $√ϱ$."
AS_EXTRINSIC = (
    "At $α = 0$ the tail falls as fast as it does under extrinsic resetting at the rate $μ₀N$."
)
EXCESS = (
    "At $α = 0$ extrinsic resets keep more particles near the origin, and the cooperative tail "
    "lies above the extrinsic one by a constant factor."
)
STRETCHED = (
    "For $0 < α < 2$ the tail is the stretched exponential $exp(−√ϱ·χ^(1 − α/2)/(1 − α/2))$."
)
ALGEBRAIC = "At $α = 2$ the tail is a power law $χ^(−a)$, with the exponent $a = √ϱ$."
FLUX = "In the tail, resets carry particles inwards with the flux $ϱ·p·|p/p′|·χ^(−α)$."
LOCALIZATION = "At every density, the variance stays bounded for $α < 2$ and grows for $α > 2$."
SHORT_RANGE = "Resets whose rate falls exponentially with distance do not localize the particles."
TRANSITION = "At $α = 2$ a sparse cloud spreads and a dense one is localized."
SECOND_ORDER = "The transition at $α = 2$ is of second order."
CRITICAL_DENSITY = "At $α = 2$ the cloud is localized above $ϱ ≈ 1$, or more exactly $√ϱ ≈ 2.3$."
