//! The command line of `gen`.

mod annotations;
mod arguments;
mod automata;
mod bmm;
mod output;
mod show;

use std::io::{self, IsTerminal, Read};
use std::path::Path;

use cfg5_gex::cli::{Exit, complain, report, use_colour};
use cfg5_gex::internal::tables::Tables;
use cfg5_gex::internal::text::quoted_bytes;

use self::arguments::{Arguments, AutomatonArguments, Command, LanguageArguments, Strategy, Target};
use self::automata::is_pda;
use self::bmm::is_bmm;
use self::output::{Destination, print};
use crate::diagnostics::Severity;
use crate::pipeline::{self, Product};
use crate::sample::{self, Sampler};
use crate::source::Source;
use crate::syntax::{FrontEnd, reader};
use crate::{Compiled, Diagnostics, EmitError, EmitOptions, Language, import};

pub fn main() -> Exit {
    main_with(reader::read)
}

pub fn main_with(front_end: FrontEnd) -> Exit {
    let run = |arguments| Program { front_end }.run(arguments);
    cfg5_gex::cli::arguments().and_then(run).unwrap_or_else(|exit| exit)
}

struct Program {
    front_end: FrontEnd,
}

impl Program {
    fn run(&self, arguments: Arguments) -> Result<Exit, Exit> {
        match arguments.command {
            None => {
                let file = arguments.file.unwrap_or_default();
                if is_bmm(&file) {
                    bmm::generate(&file, arguments.strategy, arguments.target)?
                } else if is_pda(&file) || arguments.target.dot {
                    let Target { dot, output, .. } = arguments.target;
                    if !(is_pda(&file) && dot) {
                        let help = "`gen run FILE.pda` runs an automaton, `gen FILE.pda --dot` draws it, and `gen automaton` draws a grammar's";
                        return Err(complain(
                            Exit::Usage,
                            format!(
                                "only a grammar becomes a parser, and only an automaton is drawn\n  = help: {help}"
                            ),
                        ));
                    }
                    automata::derive(
                        AutomatonArguments { file, kind: None, dot, indexed: false, output },
                        self.front_end,
                    )?
                } else {
                    generate(&self.compile(&file)?, arguments.strategy, arguments.target)?
                }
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
                let Tables { grammar, method, .. } = self.compile(&file)?.tables;
                print(format!("{}: {} grammar, {method} method\n", file.display(), grammar.class))?;
            }
            Some(Command::Automaton(arguments)) => automata::derive(arguments, self.front_end)?,
            Some(Command::Import { file, output }) => {
                let (text, diagnostics) = convert(&file, import::translate)?;
                Destination::choose(output, None, &diagnostics.sources).write(text.as_bytes(), &[])?;
            }
            Some(Command::Run { file, run }) => {
                return Ok(cfg5_gex::cli::run(&cfg5_gex::internal::grammar(self.valid_tables(&file)?), &run));
            }
            Some(Command::Model { file, language: arguments }) => {
                let compiled = self.compile(&file)?;
                let (language, options) = language(&arguments, None)?;
                let model = language.model(&compiled, &options).map_err(refuse)?;
                print(serde_json::to_string_pretty(&model).expect("the model is plain data") + "\n")?;
            }
            Some(Command::Sample { file, count, seed, json }) => {
                print_samples(self.valid_tables(&file)?, count, seed, json)?
            }
            // A grammar with conflicts is listed too: that is when its sets are wanted most.
            Some(Command::Show { file, listing }) => {
                let (tables, exit) = self.tables(&file)?;
                print(show::listing(&tables, &listing))?;
                return Ok(exit);
            }
        }
        Ok(Exit::Success)
    }

    fn compile(&self, path: &Path) -> Result<Compiled, Exit> {
        let compiled = Compiled::new(pipeline::compile_file(path, self.front_end))
            .map_err(|errors| announce(&errors))?;
        announce(compiled.warnings());
        Ok(compiled)
    }

    fn valid_tables(&self, path: &Path) -> Result<Tables, Exit> {
        self.tables(path)
            .and_then(|(tables, exit)| if exit == Exit::Success { Ok(tables) } else { Err(exit) })
    }

    /// The tables of a text or binary grammar, and the exit code that its problems call for.
    fn tables(&self, path: &Path) -> Result<(Tables, Exit), Exit> {
        let Product { tables, diagnostics, .. } = match read_either(path) {
            Ok(Either::Binary(bytes)) => {
                let tables = cfg5_gex::internal::decode(&bytes);
                let refuse = |error| complain(Exit::InvalidGrammar, format!("{}: {error}", path.display()));
                return Ok((tables.map_err(refuse)?, Exit::Success));
            }
            Ok(Either::Text(source)) => pipeline::compile(source, self.front_end),
            Err(error) => pipeline::unreadable(path, &error),
        };
        let exit = announce(&diagnostics);
        Ok((tables.ok_or(exit)?, exit))
    }
}

enum Either {
    Binary(Vec<u8>),
    Text(Source),
}

/// Opens the file once, since it may be a pipe.
fn read_either(path: &Path) -> io::Result<Either> {
    let magic = cfg5_gex::internal::MAGIC;
    let (mut file, mut bytes) = (std::fs::File::open(path)?, Vec::new());
    file.by_ref().take(magic.len() as u64).read_to_end(&mut bytes)?;
    if bytes != magic {
        return Source::read_from(path, bytes.as_slice().chain(file)).map(Either::Text);
    }
    file.read_to_end(&mut bytes)?;
    Ok(Either::Binary(bytes))
}

fn read(file: &Path) -> Result<Source, Exit> {
    Source::read(file).map_err(|error| announce(&pipeline::unreadable(file, &error).diagnostics))
}

/// Turns a file in another language into text, and prints the diagnostics.
fn convert(
    file: &Path,
    translate: impl FnOnce(Source) -> (Option<String>, Diagnostics),
) -> Result<(String, Diagnostics), Exit> {
    let (text, diagnostics) = translate(read(file)?);
    let exit = announce(&diagnostics);
    Ok((text.ok_or(exit)?, diagnostics))
}

/// Prints the diagnostics, and gives the exit code that they call for.
fn announce(diagnostics: &Diagnostics) -> Exit {
    report(&diagnostics.report(use_colour()));
    match diagnostics.problems.worst() {
        None | Some(Severity::Warning) => Exit::Success,
        Some(Severity::Error) => Exit::InvalidGrammar,
        Some(Severity::Unreadable) => Exit::Usage,
        Some(Severity::Limit) => Exit::Limit,
    }
}

fn generate(compiled: &Compiled, strategy: Option<Strategy>, target: Target) -> Result<(), Exit> {
    let named = compiled.output.file.as_ref().map(|file| file.value.as_str());
    let destination = Destination::choose(target.output, named, &compiled.warnings.sources);
    let wants_code = target.language.lang.is_some() || target.language.main;
    if strategy.map_or(compiled.output.is_binary() && !wants_code, |strategy| strategy == Strategy::Binary) {
        if wants_code {
            return Err(complain(
                Exit::Usage,
                "--lang and --main are for source code, not for the binary strategy",
            ));
        }
        if destination.path().is_none() && io::stdout().is_terminal() {
            return Err(complain(
                Exit::Usage,
                "a binary grammar is not written to a terminal\n  = help: add `-o grammar.bin`",
            ));
        }
        return destination.write(&compiled.to_binary(), &[]);
    }
    let (language, options) = language(&target.language, destination.regular_file())?;
    let emitted = compiled.emit(&language, &options).map_err(refuse)?;
    destination.write(emitted.code.as_bytes(), &emitted.companions)
}

fn language(arguments: &LanguageArguments, path: Option<&Path>) -> Result<(Language, EmitOptions), Exit> {
    let language = match &arguments.lang {
        Some(name) => Language::load(name).map_err(refuse)?,
        None => path.and_then(Language::for_path).unwrap_or_default(),
    };
    Ok((language, EmitOptions { main: arguments.main, path: path.map(Into::into) }))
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

fn refuse(error: EmitError) -> Exit {
    complain(
        if matches!(error, EmitError::Unsupported(_)) { Exit::InvalidGrammar } else { Exit::Usage },
        error,
    )
}
