//! `tests/run.sh` and plain `cargo test`, on machines that lack tools. Each machine is a PATH of stand-ins.

use std::env;
use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use cfg5_tests::{Folder, Output, repository, run};

/// What every system has, and the scripts may count on.
const BASICS: &str = "sh sed grep dirname env mkdir ln cp chmod";
/// Debian 12's, as lines of a package and its version.
const DEBIAN: &str = "gcc 4:12.2\nlibc6-dev 2.36\ng++ 4:12.2\nopenjdk-17-jdk-headless 17.0\n\
    default-jdk-headless 2:1.17\npython3 3.11\nbison 2:3.8\ngraphviz 2.42\nnodejs 18.19\nnpm 9.2\nchromium 140.0\n";
const NODE: &str = r#"
    case $* in
        *cli.js\ install*) echo "playwright $2 $3" >> "$HOME/log"; cp "$HOME/packages/chromium/chromium" "$HOME/chrome" ;;
        *executablePath*) echo "$HOME/chrome" ;;
        *require*) [ -d gedit/node_modules ] ;;
    esac"#;

/// A copy of the scripts, with `bin` as the whole PATH.
struct Machine(Folder);

impl Machine {
    fn with_only_rust() -> Self {
        let machine = Self(Folder::default());
        for script in ["tests/run.sh", "tests/install.sh", "tests/needs.txt"] {
            machine.write_program(script, &fs::read_to_string(repository().join(script)).unwrap());
        }
        machine.0.write("gedit/package.json", "");
        machine.0.write("log", "");
        machine.stand_in("bin/id", r#"echo "${USER_ID:-0}""#);
        machine.stand_in("bin/cargo", r#"[ "$1" = --version ] || echo "cargo $* $CFG5_TEST_ALL" >> log"#);
        machine.borrow(BASICS);
        machine
    }

    /// Its apt knows the `offers`, and installs a package by copying its programs to `bin`.
    fn with_apt(offers: &str) -> Self {
        let machine = Self::with_only_rust();
        machine.0.write("offers", offers);
        let programs = [
            ("bin/apt-cache", r#"sed -n "s/^$2 /  Candidate: /p" offers"#),
            ("bin/apt-get", r#"echo "apt-get $*" >> log; for name; do cp "packages/$name"/* bin 2>&-; done"#),
            ("bin/rustup", "cp packages/clippy/* bin"),
            ("packages/clippy/clippy-driver", ""),
            ("packages/gcc/gcc", ""),
            ("packages/g++/g++", ""),
            ("packages/openjdk-17-jdk-headless/java", "echo openjdk 17.0.15 2025-04-15"),
            ("packages/openjdk-17-jdk-headless/javac", "echo javac 17.0.15"),
            ("packages/python3/python3", ""),
            ("packages/bison/bison", ""),
            ("packages/graphviz/dot", ""),
            ("packages/nodejs/node", NODE),
            ("packages/npm/npm", "mkdir gedit/node_modules"),
            ("packages/chromium/chromium", "echo Chromium 140.0"),
        ];
        for (path, script) in programs {
            machine.stand_in(path, script);
        }
        machine
    }

    fn stand_in(&self, path: &str, script: &str) {
        self.write_program(path, &format!("#!/bin/sh\n{script}\n"));
    }

    /// Another process writes it: a file that this one had open during a test's fork could not be run.
    fn write_program(&self, path: &str, text: &str) {
        fs::create_dir_all(self.0.path(path).parent().unwrap()).unwrap();
        run(Command::new("tee").arg(self.0.path(path)), text.as_bytes()).expect_exit(0);
        fs::set_permissions(self.0.path(path), Permissions::from_mode(0o755)).unwrap();
    }

    /// Gives it some programs of the real machine.
    fn borrow(&self, programs: &str) {
        let folders = Vec::from_iter(env::split_paths(&env::var_os("PATH").unwrap()));
        for program in programs.split(' ') {
            let real = folders.iter().map(|folder| folder.join(program)).find(|path| path.is_file());
            symlink(real.expect(program), self.0.path("bin").join(program)).unwrap();
        }
    }

    fn test(&self, variables: &[(&str, &str)]) -> Output {
        let mut script = Command::new(self.0.path("tests/run.sh"));
        script.env_clear().env("PATH", self.0.path("bin")).env("HOME", self.0.path(""));
        run(script.envs(variables.iter().copied()), b"")
    }

    /// The commands that changed the machine, or ran the tests, since the last call.
    fn take_log(&self) -> String {
        let log = self.0.read_text("log");
        self.0.write("log", "");
        log
    }
}

const TESTED: &str = "cargo test --workspace --locked 1\n";

#[test]
fn debian_gets_what_is_missing_once_and_then_runs_every_test() {
    let machine = Machine::with_apt(DEBIAN);
    machine.stand_in("bin/bison", "");
    machine.test(&[]).expect_exit(0);
    let packages = "gcc libc6-dev g++ openjdk-17-jdk-headless python3 graphviz nodejs chromium npm";
    let install = format!("apt-get -qq install -y --no-install-recommends {packages}");
    assert_eq!(machine.take_log(), format!("apt-get -qq update\n{install}\n{TESTED}"));
    machine.test(&[]).expect_exit(0);
    assert_eq!(machine.take_log(), TESTED);
}

#[test]
fn only_apt_runs_as_root_even_under_sudo() {
    let machine = Machine::with_apt(DEBIAN);
    machine.0.shell("mkdir -p .cargo/bin && mv bin/cargo .cargo/bin").expect_exit(0);
    let sudo = r#"
        if [ "$1" = -H ]; then echo "as $3" >> log; shift 3; USER_ID=1000 exec "$@"; fi
        printf 'sudo ' >> log; exec "$@""#;
    machine.stand_in("bin/sudo", sudo);
    machine.test(&[("SUDO_USER", "ada")]).expect_exit(0);
    let log = machine.take_log();
    assert!(log.starts_with("as ada\nsudo apt-get -qq update\nsudo apt-get -qq install"), "{log}");
    assert!(log.ends_with(&format!("\n{TESTED}")), "{log}");
}

#[test]
#[cfg(target_os = "linux")]
fn ubuntu_gets_past_old_versions_and_a_snap() {
    let offers = DEBIAN.replace("nodejs 18.19", "nodejs 12.22").replace("chromium 140.0", "chromium (none)");
    let machine = Machine::with_apt(&(offers + "python3.11 3.11\n"));
    machine.borrow("tar gzip sha256sum");
    machine.stand_in("bin/uname", "echo x86_64");
    machine.stand_in("bin/chromium", "echo Chromium 140.0 snap");
    machine.stand_in("packages/python3/python3", "exit 1");
    machine.stand_in("packages/python3.11/python3.11", "");
    machine.stand_in("bin/curl", r#"cp "$HOME/site/${2##*/}" ."#);
    let publish = "mkdir site && cd site && release=node-v22.12.0-linux-x64 && mkdir -p $release/bin \
        && cp ../packages/nodejs/* ../packages/npm/* $release/bin && tar -czf $release.tar.gz $release \
        && sha256sum *.gz > SHASUMS256.txt && cp *.gz .. && echo damage >> $release.tar.gz";
    machine.0.shell(publish).expect_exit(0);
    machine.test(&[]).expect_exit(1).expect_message("did NOT match").expect_message("- Node.js");
    let log = machine.take_log();
    assert!(log.ends_with("python3 python3.11 bison graphviz\n"), "{log}");

    machine.0.shell("mv *.gz site").expect_exit(0);
    machine.test(&[]).expect_exit(0);
    assert_eq!(machine.take_log(), format!("apt-get -qq update\nplaywright install --with-deps\n{TESTED}"));
}

#[test]
fn another_system_is_told_all_that_it_lacks_before_any_build() {
    let machine = Machine::with_only_rust();
    machine.stand_in("bin/bison", "");
    machine.stand_in("bin/java", "echo openjdk 11.0.2 2019-01-15");
    machine.stand_in("bin/javac", "echo javac 11.0.2");
    let message = machine.test(&[]).expect_exit(1).stderr;
    for tool in ["clippy", "gcc", "g++", "a JDK", "Python", "Graphviz", "Node.js", "Playwright", "Chromium"] {
        assert!(message.contains(&format!("\n  - {tool}")), "{message}");
    }
    assert!(message.starts_with("error: ") && !message.contains("bison"), "{message}");
    assert_eq!(machine.take_log(), "");
}

/// Runs one test of this program where clippy, gcc and Java are missing.
fn test_without_tools(name: &str, variables: &[(&str, &str)]) -> Output {
    let machine = Machine::with_only_rust();
    for program in ["clippy-driver", "gcc", "java"] {
        machine.stand_in(&format!("hidden/{program}"), "exit 127");
    }
    let mut folders = vec![machine.0.path("hidden")];
    folders.extend(env::split_paths(&env::var_os("PATH").unwrap()));
    let mut tests = Command::new(env::current_exe().unwrap());
    tests.args(["--exact", name]).env("PATH", env::join_paths(folders).unwrap());
    run(tests.env_remove("CFG5_TEST_ALL").envs(variables.iter().copied()), b"")
}

#[test]
fn a_missing_tool_leaves_its_group_out_and_says_so() {
    let name = "findings::a_contextual_grammar_needs_no_terminal";
    let output = test_without_tools(name, &[])
        .expect_exit(0)
        .expect_message("LEFT OUT: the lints of emitted Rust. Missing: clippy.")
        .expect_message("LEFT OUT: the tests of emitted Java. Missing: a JDK")
        .expect_message("Missing: gcc");
    assert!(output.stdout().contains(" 1 passed"), "{}", output.stdout());

    let output = test_without_tools(name, &[("CFG5_TEST_ALL", "1")]).expect_exit(101);
    assert!((output.stdout() + &output.stderr).contains("missing for the tests of emitted Java: a JDK"));
}
