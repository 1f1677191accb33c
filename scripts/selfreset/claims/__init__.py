"""What a claim is, and the rules that give verdicts."""
