//! Leaves out the tests whose tools are missing, and says so. `tests/needs.txt` lists the tools.

use std::env;
use std::io::{self, Write};
use std::process::Command;
use std::sync::{LazyLock, OnceLock};

use crate::repository::repository;

/// While this variable is set, a missing tool fails the test. `tests/run.sh` sets it.
const LEAVE_NOTHING_OUT: &str = "CFG5_TEST_ALL";

struct Need {
    programs: &'static str,
    tool: &'static str,
    group: &'static str,
    check: &'static str,
    is_met: OnceLock<bool>,
}

static NEEDS: LazyLock<Vec<Need>> =
    LazyLock::new(|| include_str!("../needs.txt").split("\n\n").skip(1).map(Need::read).collect());

/// Whether the tools that a shell command calls are there. If not, the caller leaves its work out.
///
/// The command may be just a name from the list, as in `can_run("bison")`.
pub fn can_run(command: &str) -> bool {
    let stages = command.split(['&', '|', ';', '(', '\n']);
    let programs = Vec::from_iter(stages.filter_map(|stage| stage.split_whitespace().next()));
    let mut can_run = true;
    for need in NEEDS.iter() {
        if need.programs.split(' ').any(|program| programs.contains(&program)) {
            // rustc stands in for clippy.
            can_run &= need.is_met() || need.programs == "clippy-driver";
        }
    }
    can_run
}

pub(crate) fn has_clippy() -> bool {
    NEEDS.iter().any(|need| need.programs == "clippy-driver" && need.is_met())
}

impl Need {
    fn read(paragraph: &'static str) -> Self {
        let field = |name: &str| {
            let value = paragraph.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
            value.unwrap_or_else(|| panic!("no {name} in:\n{paragraph}"))
        };
        Self {
            programs: field("programs"),
            tool: field("tool"),
            group: field("group"),
            check: field("check"),
            is_met: OnceLock::new(),
        }
    }

    fn is_met(&self) -> bool {
        *self.is_met.get_or_init(|| {
            let check = Command::new("sh").args(["-c", self.check]).current_dir(repository()).output();
            let is_met = check.is_ok_and(|output| output.status.success());
            if !is_met {
                self.report_missing();
            }
            is_met
        })
    }

    fn report_missing(&self) {
        let Self { tool, group, .. } = self;
        assert!(env::var_os(LEAVE_NOTHING_OUT).is_none(), "missing for {group}: {tool}");
        let notice = format!("LEFT OUT: {group}. Missing: {tool}. tests/run.sh runs every test.\n");
        // The test harness would hide what `eprint!` writes.
        io::stderr().write_all(notice.as_bytes()).unwrap();
    }
}
