"""Grammars of programs, drawn from the API of each library and not from what the checker models."""
