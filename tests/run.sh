#!/bin/sh
# Installs what the tests need, and runs them with none left out. Any arguments go to `cargo test`.
set -eu
cd "$(dirname "$0")/.."

# sudo hides the user's own Rust. So go on as that user, who calls sudo only for apt.
if [ "$(id -u)" = 0 ] && [ "${SUDO_USER:-root}" != root ] && ! cargo --version >/dev/null 2>&1; then
    exec sudo -H -u "$SUDO_USER" "$PWD/tests/run.sh" "$@"
fi
PATH=$PWD/target/tools/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

tests/install.sh
CFG5_TEST_ALL=1 exec cargo test --workspace --locked "$@"
