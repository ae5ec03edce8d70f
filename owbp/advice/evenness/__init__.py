"""Advice for a more even day, in range or peak: what `owbp advise` gives without `--goal crew`."""
