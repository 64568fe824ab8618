"""Shared definitions of the shop's nightly jobs."""
