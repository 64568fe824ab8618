"""Asks one target's parser about texts of SQL.

Usage, with the target's interpreter: parse_sql.py TARGET < JSON array of {text, isExpression, rewritten}

For each text it prints whether Spark parses it, and whether it makes the same plan of the rewritten text.
With `keywords` after the target, it prints Spark's keywords instead.
"""

from __future__ import annotations

import json
import logging
import re
import sys
from typing import Any

from judge import Judge


def plan_of(parser: Any, text: str, is_expression: bool) -> str | None:
    """Spark's plan, without what differs between two texts that mean the same. None if the text does not parse."""
    try:
        tree = parser.parseExpression(text) if is_expression else parser.parsePlan(text)
    except Exception:
        return None
    plan: str = tree.toString()
    if tree.nodeName() in ("CreateView", "CreateViewCommand"):
        plan = plan.replace(tree.originalText().get(), "", 1)
    # These are the identities of columns and of JVM objects, the place of a `?`, and the size of a sample.
    return re.sub(r"#\d+|Lambda\S*|@[0-9a-f]+|posparameter\(\d+\)|Sample .*", "", plan)


def answer(parser: Any, question: dict[str, Any]) -> dict[str, bool]:
    plan = plan_of(parser, question["text"], question["isExpression"])
    rewritten = question.get("rewritten")
    same = plan is not None and rewritten is not None and plan == plan_of(parser, rewritten, question["isExpression"])
    return {"parses": plan is not None, "samePlan": same}


def main() -> None:
    # PySpark logs every syntax error with the JVM's stack.
    logging.disable(logging.CRITICAL)
    session = Judge(sys.argv[1]).session
    if sys.argv[2:] == ["keywords"]:
        print(json.dumps([row[0] for row in session.sql("SELECT keyword FROM sql_keywords()").collect()]))
        return
    session.conf.set("spark.sql.debug.maxToStringFields", "10000")
    parser = session._jsparkSession.sessionState().sqlParser()
    print(json.dumps([answer(parser, question) for question in json.load(sys.stdin)]))


if __name__ == "__main__":
    main()
