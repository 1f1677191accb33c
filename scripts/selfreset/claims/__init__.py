"""The statements of the paper, each with the rule that judges it."""
