"""Spark's daemon of Python workers, with pandas already imported. A job that raises costs a new worker."""

import importlib
import runpy

if __name__ == "__main__":
    for name in ("pandas", "pyarrow", "pyspark.worker"):
        importlib.import_module(name)
    runpy.run_module("pyspark.daemon", run_name="__main__")
