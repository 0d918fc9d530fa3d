#!/bin/sh
set -e
gen settings.cfg5 --lang interface -o settings.py
python3 recovery.py
