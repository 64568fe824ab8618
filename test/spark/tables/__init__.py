"""Measures what each target's column operations give, for the checker's table of them."""
