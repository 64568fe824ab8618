"""The columns that several jobs agree on."""

import datetime
from decimal import Decimal

import numpy as np

ORDER = {
    "order_id": int,
    "customer": str,
    "placed": datetime.date,
    "quantity": np.int32,
    "unit_price": Decimal,
}

WINDOWS = (2, 7)
