"""The panel of the figure in mylab.py. An edit here only draws it again."""


def draw(ax, result):
    ax.errorbar(result["share"], result["variance"], result["variance_error"], fmt="o")
    ax.plot(result["share"], result["exact"], "k", linewidth=1)
    ax.set(xlabel="share of the way", ylabel="stationary variance")
