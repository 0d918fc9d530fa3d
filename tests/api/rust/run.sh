#!/bin/sh
set -e
gen lists.cfg5 -o lists.rs
gen names.cfg5 -o names.rs
gen words.cfg5 -o words.rs
gen sums.cfg5 -o sums.rs
clippy-driver --edition=2021 -Dwarnings --test api.rs
./api --quiet

gen shapes.cfg5 -o shapes.rs
gen rows.cfg5 -o rows.rs
gen hostile.cfg5 -o hostile.rs
clippy-driver --edition=2021 -Dwarnings --test typed.rs
./typed --quiet

clippy-driver --edition=2021 -Dwarnings --test recovery.rs
./recovery --quiet
