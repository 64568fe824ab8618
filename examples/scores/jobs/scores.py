"""Ranks each team's players, and prints a line of JSON for each player."""

import numpy as np
import pyspark.pandas as ps
from generated.scores_schemas import RANK_SCHEMA
from pyspark.sql import SparkSession


def rank(players) -> ps.DataFrame["team": str, "player": str, "place": np.int32, "share of points": float]:
    ranked = players.sort_values("points", ascending=False)
    ranked["place"] = np.arange(1, len(ranked) + 1, dtype=np.int32)
    ranked["share of points"] = ranked.points / ranked.points.sum()
    return ranked.drop(columns="points")


def main() -> None:
    spark = SparkSession.builder.getOrCreate()
    rows = [("red", "keeper", 10), ("red", "striker", 30), ("blue", "winger", 0)]
    players = spark.createDataFrame(rows, "team string, player string, points int")
    ranked = players.groupBy("team").applyInPandas(rank, schema=RANK_SCHEMA)
    for line in ranked.orderBy("team", "place").toJSON().collect():
        print(line)


if __name__ == "__main__":
    main()
