"""Prices the day's orders, and summarises them for each customer."""

import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pyspark.pandas as ps
from shop.columns import ORDER, WINDOWS

PRICED = {**ORDER, "total": float}
TRENDS = [f"mean_of_last_{count}" for count in WINDOWS]


def price(orders) -> pd.DataFrame[zip(PRICED, PRICED.values())]:
    return orders.assign(total=orders.quantity * orders.unit_price.astype(float))


def summarise(orders) -> pd.DataFrame["customer": str, "orders": np.int32, "order ids": list[int]]:
    row = [orders.customer.iloc[0], len(orders), orders.order_id.tolist()]
    return pd.DataFrame([row])


def trends(orders) -> pd.DataFrame[("customer", str), [(name, float) for name in TRENDS]]:
    totals = orders.sort_values("placed").total
    means = [totals.tail(count).mean() for count in WINDOWS]
    return pd.DataFrame([means], columns=TRENDS, index=[orders.customer.iloc[0]])


def band(total) -> str:
    return "large" if total >= 100 else "small"


def main() -> None:
    orders = ps.DataFrame(
        [
            (1, "Corner Cafe", datetime.date(2026, 3, 2), 12, Decimal("9.50")),
            (2, "Corner Cafe", datetime.date(2026, 3, 9), 3, Decimal("9.50")),
            (3, "Harbour Books", datetime.date(2026, 3, 4), 1, Decimal("24.00")),
        ],
        columns=list(ORDER),
    )
    priced = orders.pandas_on_spark.apply_batch(price)
    print(priced.total.apply(band))
    print(priced.groupby("customer").apply(summarise))
    print(priced.pandas_on_spark.apply_batch(trends))


if __name__ == "__main__":
    main()
