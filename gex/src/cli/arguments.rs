//! Reads a command line, for each of the programs.

use std::io::{self, Write};

use clap::{Arg, value_parser};
use clap_complete::Shell;

use super::exit::{Exit, write_failure};

const COMPLETIONS: &str = "completions";

/// `Err` if the program has nothing more to do. clap's own exit code for wrong usage would mean a rejected input.
pub fn arguments<T: clap::Parser>() -> Result<T, Exit> {
    let refuse = |error: clap::Error| {
        let _ = error.print();
        if error.use_stderr() { Exit::Usage } else { Exit::Success }
    };
    let option = Arg::new(COMPLETIONS).long(COMPLETIONS).value_name("SHELL").exclusive(true);
    let option = option.value_parser(value_parser!(Shell)).help("Print a script that completes this command");
    let mut command = T::command().arg(option);
    let matches = command.clone().try_get_matches().map_err(refuse)?;
    let Some(&shell) = matches.get_one::<Shell>(COMPLETIONS) else {
        return T::from_arg_matches(&matches).map_err(refuse);
    };
    let (name, mut script) = (command.get_name().to_owned(), Vec::new());
    clap_complete::generate(shell, &mut command, name, &mut script);
    Err(io::stdout()
        .write_all(&script)
        .map_or_else(|error| write_failure("standard output", &error), |()| Exit::Success))
}
