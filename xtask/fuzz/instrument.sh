#!/usr/bin/env bash
# Wraps rustc. Only our crates report coverage, so the dependencies neither slow the fuzzer nor lead it astray.
case "${CARGO_CRATE_NAME:-}" in
cfg5_gen | cfg5_gex | cfg5_fuzz)
    exec "$@" -Cpasses=sancov-module \
        -Cllvm-args=-sanitizer-coverage-{level=4,inline-8bit-counters,pc-table,trace-compares}
    ;;
*) exec "$@" ;;
esac
