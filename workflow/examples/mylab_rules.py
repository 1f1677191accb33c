"""What the simulations of mylab.yaml run. An edit here simulates them again."""


def lean(x, y, u, *, share):
    """A rule: each of the pair goes this share of the way to the other."""
    return x + share * (y - x), y + share * (x - y)


def width(positions):
    """An observable: the distance from the first particle to the last."""
    return positions.max() - positions.min()
