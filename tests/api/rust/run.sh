#!/bin/sh
set -e
gen lists.cfg5 -o lists.rs
gen names.cfg5 -o names.rs
gen words.cfg5 -o words.rs
gen sums.cfg5 -o sums.rs
clippy-driver --edition=2021 -Dwarnings --test api.rs
./api --quiet
