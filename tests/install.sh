#!/bin/sh
# Installs the tools of needs.txt that are missing, on Debian or Ubuntu, and fails with a list of those that still are.
# Where a release has no fit package, the tool goes into target/tools, and the system's own stays as it is.
# A step that fails does not end the script, since the list is the more useful message.
set -u
cd "$(dirname "$0")/.." || exit

tools=$PWD/target/tools
PATH=$tools/bin:$PATH
names=$(sed -n 's/^programs: \([^ ]*\).*/\1/p' tests/needs.txt)

field() {
    sed -En "/^programs: $(echo "$1" | sed 's/+/[+]/g')( |\$)/,/^\$/s/^$2: //p" tests/needs.txt
}

is_missing() {
    ! sh -c "$(field "$1" check)" >/dev/null 2>&1 </dev/null
}

has() {
    command -v "$1" >/dev/null
}

can_use_apt() {
    has apt-get && { [ "$(id -u)" = 0 ] || has sudo; }
}

apt_get() {
    if [ "$(id -u)" = 0 ]; then
        DEBIAN_FRONTEND=noninteractive apt-get -qq "$@"
    else
        sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq "$@"
    fi
}

# Ubuntu offers no version of `chromium`: there the name only leads to a snap.
offered_version() {
    LC_ALL=C apt-cache policy "$1" | sed -En '1,4s/^ *Candidate: ([0-9]+:)?([0-9].*)/\2/p'
}

first_offered() {
    for package in $(echo "$1" | sed 's|/| |g'); do
        if [ -n "$(offered_version "$package")" ]; then
            echo "$package"
            return
        fi
    done
}

offers_recent_node() {
    version=$(offered_version nodejs)
    [ -n "$version" ] && [ "${version%%.*}" -ge 18 ]
}

install_packages() {
    wanted=
    for name in $names; do
        if is_missing "$name"; then
            wanted="$wanted $(field "$name" packages)"
        fi
    done
    if is_missing playwright && ! has npm; then
        wanted="$wanted npm"
    fi
    case $wanted in
        *[a-z]*) apt_get update ;;
        *) return ;;
    esac

    set --
    for choices in $wanted; do
        if { [ "$choices" = nodejs ] || [ "$choices" = npm ]; } && ! offers_recent_node; then
            continue
        fi
        package=$(first_offered "$choices")
        if [ -n "$package" ]; then
            set -- "$@" "$package"
        fi
    done
    if [ $# -gt 0 ]; then
        echo "Installing $*" >&2
        apt_get install -y --no-install-recommends "$@"
    fi
}

put_first_on_path() {
    if [ -x "$2" ]; then
        mkdir -p "$tools/bin" && ln -sf "$2" "$tools/bin/$1"
    fi
}

# A release may keep an older version under the plain name.
prefer_recent_versions() {
    if is_missing python3; then
        put_first_on_path python3 "$(command -v python3.11)"
    fi
    if is_missing java; then
        for jdk in /usr/lib/jvm/default-java /usr/lib/jvm/java-17-openjdk-*; do
            if [ -x "$jdk/bin/javac" ]; then
                put_first_on_path java "$jdk/bin/java"
                put_first_on_path javac "$jdk/bin/javac"
            fi
        done
    fi
}

download_node() (
    set -e
    case $(uname -m) in
        x86_64) machine=x64 ;;
        aarch64) machine=arm64 ;;
        *) machine=$(uname -m) ;;
    esac
    version=v22.12.0
    release=node-$version-linux-$machine
    if ! has curl; then
        apt_get install -y --no-install-recommends curl ca-certificates
    fi
    echo "Downloading Node.js $version into $tools" >&2
    mkdir -p "$tools"
    cd "$tools"
    curl -fsSLO "https://nodejs.org/dist/$version/SHASUMS256.txt"
    curl -fsSLO "https://nodejs.org/dist/$version/$release.tar.gz"
    sha256sum --check --ignore-missing --quiet SHASUMS256.txt
    tar -xzf "$release.tar.gz" --no-same-owner
    put_first_on_path node "$tools/$release/bin/node"
    put_first_on_path npm "$tools/$release/bin/npm"
)

# Playwright has a build of its own, and knows which libraries that needs from apt.
download_chromium() (
    set -e
    export PLAYWRIGHT_BROWSERS_PATH="$tools/browsers"
    cd gedit
    node node_modules/playwright-core/cli.js install --with-deps --no-shell chromium
    put_first_on_path chromium "$(node -p 'require("playwright-core").chromium.executablePath()')"
)

install_playwright() {
    if is_missing playwright && ! is_missing node && has npm; then
        npm ci --prefix gedit --ignore-scripts --no-audit --no-fund
    fi
}

if can_use_apt; then
    install_packages
    prefer_recent_versions
    if is_missing clippy-driver && has rustup; then
        rustup component add clippy
    fi
    if is_missing node; then
        download_node
    fi
    install_playwright
    if is_missing chromium && ! is_missing playwright; then
        download_chromium
    fi
else
    install_playwright
fi

missing=$(
    cargo --version >/dev/null 2>&1 || echo "  - Rust, with cargo"
    for name in $names; do
        if is_missing "$name"; then
            echo "  - $(field "$name" tool)"
        fi
    done
)
if [ -n "$missing" ]; then
    printf 'error: the tests need these, which are missing or too old:\n%s\n' "$missing" >&2
    echo "Install them, or run \`cargo test\`, which leaves out the tests that need them." >&2
    exit 1
fi
