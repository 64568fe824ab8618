"""Measures the table of Spark's functions: what each gives in SQL, and which of them each one of PySpark calls."""
