"""Results as HTML: a page for a colleague, and a shorter form for notebooks.

Each kind of result has a module here, named as its `_kind`, with `content(result) -> Content`.
"""
