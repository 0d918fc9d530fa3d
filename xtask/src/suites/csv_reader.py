"""Prints, as a line of JSON, what Python's `csv` finds in each file that standard input names."""

import csv
import json
import sys


def read(path: str) -> dict[str, object]:
    """The rows, or the first that is malformed or not as wide as the header."""
    rows: list[list[str]] = []
    with open(path, encoding="utf-8", newline="") as file:
        reader = csv.reader(file, strict=True)
        first = 1
        try:
            for row in reader:
                # A blank line has no fields, and is skipped, as `csv.DictReader` skips it.
                if row:
                    if rows and len(row) != len(rows[0]):
                        word = "more" if len(row) > len(rows[0]) else "fewer"
                        return {"Ragged": {"word": word, "first": first, "last": reader.line_num}}
                    rows.append(row)
                first = reader.line_num + 1
        except csv.Error as error:
            return {"Malformed": str(error)}
    return {"Rows": rows}


for name in sys.stdin.read().splitlines():
    print(json.dumps(read(name)))
