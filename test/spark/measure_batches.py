"""Measures what operations do with the batches of one target, and writes that as JSON. It needs no Spark session.

Usage, with the target's interpreter: measure_batches.py TARGET OUTPUT [STEP], to measure one signature in every STEP.
"""

from __future__ import annotations

import json
import os
import sys
import warnings
from pathlib import Path

from tables import on_batches


def main(_target: str, output: str, step: str = "1") -> None:
    warnings.simplefilter("ignore")
    os.environ["PYARROW_IGNORE_TIMEZONE"] = "1"
    Path(output).write_text(json.dumps(on_batches.tables(int(step))))


if __name__ == "__main__":
    main(*sys.argv[1:])
