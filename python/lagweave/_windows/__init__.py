"""Analysing a recording window by window, for `windows` and `eeg`.

`spans` places the windows, a `source` reads their rows, `work` analyses them wherever a task runs,
`follow` drives all that, and `summary` sums up their warnings.
"""
