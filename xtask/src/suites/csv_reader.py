"""Prints, as a line of JSON, what Python's `csv` finds in each file that standard input names."""

import csv
import json
import sys
from collections.abc import Iterator


def read(path: str) -> dict[str, object]:
    """The rows, or the first that is malformed or not as wide as the header."""
    rows: list[list[str]] = []
    # The lines of the row in hand. Unlike `line_num`, cfg5 does not count a lone carriage return.
    numbers: list[int] = []

    def numbered(lines: Iterator[str]) -> Iterator[str]:
        number = 1
        for line in lines:
            numbers.append(number)
            number += line.count("\n")
            yield line

    with open(path, encoding="utf-8", newline="") as file:
        try:
            for fields in csv.reader(numbered(file), strict=True):
                # To RFC 4180, an empty line is one empty field.
                row = fields or [""]
                if rows and len(row) != len(rows[0]):
                    word = "more" if len(row) > len(rows[0]) else "fewer"
                    return {"Ragged": {"word": word, "first": numbers[0], "last": numbers[-1]}}
                rows.append(row)
                numbers.clear()
        except csv.Error as error:
            return {"Malformed": str(error)}
    return {"Rows": rows}


for name in sys.stdin.read().splitlines():
    print(json.dumps(read(name)))
