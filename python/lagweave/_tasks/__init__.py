"""Work cut into tasks: where they run, and how finished ones are kept.

A task is a pure function of what it is sent, so neither its worker nor its turn changes a result.
"""
