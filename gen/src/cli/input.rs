//! Reads the file that a command names, and prints what is wrong with it.

use std::io::{self, Read};
use std::path::Path;

use cfg5_gex::cli::{Exit, complain, report, use_colour};
use cfg5_gex::internal::tables::Tables;

use crate::compiler::compiled::Compiled;
use crate::compiler::pipeline::{self, Product};
use crate::front_end::syntax::FrontEnd;
use crate::support::diagnostics::{Diagnostics, Severity};
use crate::support::source::Source;

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

pub fn compile(path: &Path, front_end: FrontEnd) -> Result<Compiled, Exit> {
    let compiled =
        Compiled::new(pipeline::compile_file(path, front_end)).map_err(|errors| announce(&errors))?;
    announce(compiled.warnings());
    Ok(compiled)
}

pub fn valid_tables(path: &Path, front_end: FrontEnd) -> Result<Tables, Exit> {
    tables(path, front_end)
        .and_then(|(tables, exit)| if exit == Exit::Success { Ok(tables) } else { Err(exit) })
}

/// The tables of a text or binary grammar, and the exit code that its problems call for.
pub fn tables(path: &Path, front_end: FrontEnd) -> Result<(Tables, Exit), Exit> {
    let Product { tables, diagnostics, .. } = match read_either(path) {
        Ok(Either::Binary(bytes)) => {
            let tables = cfg5_gex::internal::decode(&bytes);
            let refuse = |error| complain(Exit::InvalidGrammar, format!("{}: {error}", path.display()));
            return Ok((tables.map_err(refuse)?, Exit::Success));
        }
        Ok(Either::Text(source)) => pipeline::compile(source, front_end),
        Err(error) => pipeline::unreadable(path, &error),
    };
    let exit = announce(&diagnostics);
    Ok((tables.ok_or(exit)?, exit))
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

pub fn read(file: &Path) -> Result<Source, Exit> {
    Source::read(file).map_err(|error| announce(&pipeline::unreadable(file, &error).diagnostics))
}

/// Turns a file in another language into text, and prints the diagnostics.
pub fn convert(
    file: &Path,
    translate: impl FnOnce(Source) -> (Option<String>, Diagnostics),
) -> Result<(String, Diagnostics), Exit> {
    let (text, diagnostics) = translate(read(file)?);
    let exit = announce(&diagnostics);
    Ok((text.ok_or(exit)?, diagnostics))
}

/// Prints the diagnostics, and gives the exit code that they call for.
pub fn announce(diagnostics: &Diagnostics) -> Exit {
    report(&diagnostics.report(use_colour()));
    match diagnostics.problems.worst() {
        None | Some(Severity::Warning) => Exit::Success,
        Some(Severity::Error) => Exit::InvalidGrammar,
        Some(Severity::Unreadable) => Exit::Usage,
        Some(Severity::Limit) => Exit::Limit,
    }
}
