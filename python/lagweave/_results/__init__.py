"""Frozen results: their evidence, their summaries and their stored form."""
