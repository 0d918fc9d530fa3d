#!/usr/bin/env bash
# Builds the fuzz targets, seeds their corpora and runs them in turn, until the first finding.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$here/../../target/fuzz
all=(cfg5 yacc bmm pda binary engines c)
seconds=600
targets=()

usage() {
    echo "usage: $0 [--seconds N] [TARGET...], where a target is one of: ${all[*]}" >&2
    exit 2
}

while (($#)); do
    if [[ $1 == --seconds && ${2:-} =~ ^[1-9][0-9]*$ ]]; then
        seconds=$2
        shift
    elif [[ " ${all[*]} " == *" $1 "* ]]; then
        targets+=("$1")
    else
        usage
    fi
    shift
done

# fuzz PROGRAM FOLDER SECONDS
fuzz() {
    mkdir -p "$2/findings"
    "$1" "$2/corpus" -artifact_prefix="$2/findings/" -max_total_time="$3" -max_len=2048 -timeout=20 -print_final_stats=1
}

# The parsers share the seconds.
fuzz_c() {
    local parsers=("$work"/c/*/parser.c) parser folder flags
    for parser in "${parsers[@]}"; do
        folder=$(dirname "$parser")
        flags=(-std=c11 -g -O1 "-fsanitize=fuzzer,address,undefined" -fno-sanitize-recover=all)
        grep -q 'GGEN_parse_tree(' "$parser" && flags+=(-DHAS_TREE)
        grep -q 'GGEN_translate(' "$parser" && flags+=(-DHAS_TRANSLATE)
        grep -q 'GGEN_decode(' "$parser" && flags+=(-DHAS_DECODE)
        "${CLANG:-clang}" "${flags[@]}" -I "$folder" "$here/harness.c" -o "$folder/fuzzer"
        fuzz "$folder/fuzzer" "$folder" $(((seconds + ${#parsers[@]} - 1) / ${#parsers[@]}))
    done
}

RUSTC_WRAPPER=$here/instrument.sh cargo build --locked --manifest-path "$here/Cargo.toml" --target-dir "$work/build"
program=$work/build/debug/cfg5-fuzz
((${#targets[@]})) || targets=("${all[@]}")
for target in "${targets[@]}"; do
    export CFG5_FUZZ=$target
    CFG5_SEED=$work/$target "$program"
    if [[ $target == c ]]; then fuzz_c; else fuzz "$program" "$work/$target" "$seconds"; fi
done
