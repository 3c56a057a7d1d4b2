"""From a scalp recording to the signals that the paper analyses."""
