//! The command line of `gen`.

mod annotations;
mod arguments;
mod automata;
mod bmm;
mod generate;
mod input;
mod output;
mod show;

use std::path::PathBuf;

use cfg5_gex::cli::{Exit, complain};
use cfg5_gex::internal::tables::Tables;
use cfg5_gex::internal::text::quoted_bytes;

use self::arguments::{Arguments, AutomatonArguments, Command, Strategy, Target};
use self::automata::is_pda;
use self::bmm::is_bmm;
use self::output::{Destination, print};
use crate::front_end::syntax::{FrontEnd, reader};
use crate::tools::import;
use crate::tools::sample::{self, Sampler};

pub fn main() -> Exit {
    main_with(reader::read)
}

pub fn main_with(front_end: FrontEnd) -> Exit {
    let arguments = cfg5_gex::cli::arguments().inspect_err(|&exit| {
        if exit == Exit::Usage {
            arguments::suggest_run();
        }
    });
    arguments.and_then(|arguments| run(arguments, front_end)).unwrap_or_else(|exit| exit)
}

fn run(arguments: Arguments, front_end: FrontEnd) -> Result<Exit, Exit> {
    match arguments.command {
        None => {
            translate(arguments.file.unwrap_or_default(), arguments.strategy, arguments.target, front_end)?
        }
        Some(Command::Check { file }) if is_bmm(&file) => bmm::check(&file)?,
        Some(Command::Check { file }) if is_pda(&file) => automata::check(&file)?,
        Some(Command::Run { file, run }) if is_pda(&file) => {
            return Ok(cfg5_gex::cli::run_automaton(&automata::load(&file)?.0, &run));
        }
        Some(Command::Model { file, .. } | Command::Sample { file, .. } | Command::Show { file, .. })
            if is_pda(&file) =>
        {
            return Err(complain(Exit::Usage, "an automaton can only be checked, run or drawn"));
        }
        Some(
            Command::Automaton(AutomatonArguments { file, .. })
            | Command::Run { file, .. }
            | Command::Model { file, .. }
            | Command::Sample { file, .. }
            | Command::Show { file, .. },
        ) if is_bmm(&file) => {
            return Err(complain(
                Exit::Usage,
                "a BISON-- source has C in it, so it can only be checked or emitted",
            ));
        }
        Some(Command::Check { file }) => {
            let Tables { grammar, method, .. } = input::compile(&file, front_end)?.tables;
            print(format!("{}: {} grammar, {method} method\n", file.display(), grammar.class))?;
        }
        Some(Command::Automaton(arguments)) => automata::derive(arguments, front_end)?,
        Some(Command::Import { file, output }) => {
            let (text, diagnostics) = input::convert(&file, import::translate)?;
            Destination::choose(output, None, &diagnostics.sources).write(text.as_bytes(), &[])?;
        }
        Some(Command::Run { file, run }) => {
            return Ok(cfg5_gex::cli::run(
                &cfg5_gex::internal::grammar(input::valid_tables(&file, front_end)?),
                &run,
            ));
        }
        Some(Command::Model { file, language }) => {
            generate::model(&input::compile(&file, front_end)?, &language)?
        }
        Some(Command::Sample { file, count, seed, json }) => {
            print_samples(input::valid_tables(&file, front_end)?, count, seed, json)?
        }
        // A grammar with conflicts is listed too: that is when its sets are wanted most.
        Some(Command::Show { file, listing }) => {
            let (tables, exit) = input::tables(&file, front_end)?;
            print(show::listing(&tables, &listing))?;
            return Ok(exit);
        }
    }
    Ok(Exit::Success)
}

/// `gen FILE`, without a command.
fn translate(
    file: PathBuf,
    strategy: Option<Strategy>,
    target: Target,
    front_end: FrontEnd,
) -> Result<(), Exit> {
    match (is_pda(&file), target.dot) {
        _ if is_bmm(&file) => bmm::generate(&file, strategy, target),
        (false, false) => generate::parser(&input::compile(&file, front_end)?, strategy, target),
        (true, true) => {
            let output = target.output;
            automata::derive(
                AutomatonArguments { file, kind: None, dot: true, indexed: false, output },
                front_end,
            )
        }
        _ => {
            let help = "`gen run FILE.pda` runs an automaton, `gen FILE.pda --dot` draws it, and `gen automaton` draws a grammar's";
            let message =
                format!("only a grammar becomes a parser, and only an automaton is drawn\n  = help: {help}");
            Err(complain(Exit::Usage, message))
        }
    }
}

fn print_samples(tables: Tables, count: usize, seed: Option<u64>, as_json: bool) -> Result<(), Exit> {
    let grammar = cfg5_gex::internal::grammar(tables.clone());
    let tables = tables.transducer().unwrap_or(tables);
    let mut sampler = Sampler::new(&tables, &grammar, seed.unwrap_or_else(|| fastrand::u64(..)));
    for _ in 0..count {
        let sentence = sampler.sentence().ok_or_else(|| {
            let message = format!(
                "limit reached: {} random derivations gave no sentence that the parser accepts",
                sample::ATTEMPTS
            );
            complain(Exit::Limit, message)
        })?;
        let mut line = if as_json { quoted_bytes(&sentence).into() } else { sentence };
        line.extend((!line.ends_with(b"\n")).then_some(b'\n'));
        print(line)?;
    }
    Ok(())
}
