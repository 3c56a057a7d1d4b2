"""The public analyses: each checks its arguments, calls the core and names the answer."""
