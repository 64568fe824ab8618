"""Real Spark, in the environment of one target."""

from __future__ import annotations

import importlib
import os
import sys
import typing
import warnings
from typing import Any, Callable


class Judge:
    def __init__(self, target: str, cores: int = 1) -> None:
        warnings.simplefilter("ignore")
        os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable, PYARROW_IGNORE_TIMEZONE="1")
        # The workers' daemon is in this folder.
        paths = [os.path.dirname(os.path.abspath(__file__)), os.environ.get("PYTHONPATH", "")]
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
        self.target = target
        self.library_name = "databricks.koalas" if target == "koalas" else "pyspark.pandas"
        self.library = importlib.import_module(self.library_name)
        self.types = importlib.import_module("pyspark.sql.types")
        builder = importlib.import_module("pyspark.sql").SparkSession.builder.master(f"local[{cores}]")
        builder = builder.config("spark.ui.enabled", "false").config("spark.driver.bindAddress", "127.0.0.1")
        # Noting the Python line behind each column makes every question several times slower.
        builder = builder.config("spark.python.sql.dataFrameDebugging.enabled", "false")
        builder = builder.config("spark.sql.shuffle.partitions", "1").config("spark.ui.showConsoleProgress", "false")
        self.session = builder.config("spark.python.daemon.module", "warm_daemon").getOrCreate()
        self.session.sparkContext.setLogLevel("OFF")
        self.printed: dict[str, dict[str, Any]] = {}

    def infer(self, function: Callable[..., object]) -> tuple[str, Any, list[str]]:
        """The kind of a function's hint, its Spark type and its index names."""
        inferred = importlib.import_module(f"{self.library_name}.typedef").infer_return_type(function)
        kind = {"DataFrameType": "frame", "SeriesType": "series", "ScalarType": "scalar"}[type(inferred).__name__]
        return kind, inferred.spark_type, [field.name for field in getattr(inferred, "index_fields", [])]

    def parse_ddl(self, ddl: str) -> Any:
        """The type that Spark reads from DDL, or None if it does not parse."""
        try:
            return self.types._parse_datatype_string(ddl)
        except Exception:
            return None

    def to_jvm(self, json: str) -> Any:
        return self.session._jsparkSession.parseDataType(json)

    def formats(self, spark_type: Any) -> dict[str, Any]:
        """Spark's own text for a type, in each of its formats."""
        json = spark_type.json()
        if json not in self.printed:
            jvm = self.to_jvm(json)
            struct = isinstance(spark_type, self.types.StructType)
            ddl = jvm.toDDL() if struct else jvm.sql()
            self.printed[json] = {
                "json": json,
                "ddl": ddl,
                "ddlParses": self.parse_ddl(ddl) == spark_type,
                "tree": jvm.treeString() if struct else None,
                "simple": spark_type.simpleString(),
                "python": repr(spark_type),
            }
        return self.printed[json]


def forget_cached_types() -> None:
    """`typing` caches by equality, and `pd.Int64Dtype() == "Int64"`: one question could answer another."""
    for clear in vars(typing)["_cleanups"]:
        clear()
