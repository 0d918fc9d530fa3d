//! `gen FILE` for a grammar, and `gen model`.

use std::io::{self, IsTerminal};
use std::path::Path;

use cfg5_gex::cli::{Exit, complain, report};
use cfg5_gex::internal::text::listed;

use super::arguments::{LanguageArguments, Strategy, Target};
use super::output::{Destination, print};
use crate::back_end::emit::{EmitError, EmitOptions, Language};
use crate::compiler::compiled::Compiled;

pub fn parser(compiled: &Compiled, strategy: Option<Strategy>, target: Target) -> Result<(), Exit> {
    let named = compiled.output.file.as_ref().map(|file| file.value.as_str());
    let destination = Destination::choose(target.output, named, &compiled.warnings().sources);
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
    let language = match (&target.language.lang, destination.path()) {
        (None, Some(path)) => language_of_file(path, &destination)?,
        _ => named_language(&target.language)?,
    };
    let options = emit_options(&target.language, destination.regular_file());
    let emitted = compiled.emit(&language, &options).map_err(refuse)?;
    destination.write(emitted.code.as_bytes(), &emitted.companions)
}

fn emit_options(arguments: &LanguageArguments, path: Option<&Path>) -> EmitOptions {
    EmitOptions { main: arguments.main, no_recovery: arguments.no_recovery, path: path.map(Into::into) }
}

pub fn model(compiled: &Compiled, arguments: &LanguageArguments) -> Result<(), Exit> {
    let options = emit_options(arguments, None);
    let model = named_language(arguments)?.model(compiled, &options).map_err(refuse)?;
    print(serde_json::to_string_pretty(&model).expect("the model is plain data") + "\n")
}

fn named_language(arguments: &LanguageArguments) -> Result<Language, Exit> {
    match &arguments.lang {
        Some(name) => Language::load(name).map_err(refuse),
        None => Ok(Language::default()),
    }
}

fn language_of_file(path: &Path, destination: &Destination) -> Result<Language, Exit> {
    if let Some(language) = Language::for_path(path) {
        return Ok(language);
    }
    destination.check(path)?;
    let Some(extension) = destination.regular_file().and_then(Path::extension) else {
        return Ok(Language::default());
    };
    let problem = format!("the extension of {} names no language", path.display());
    let note = format!("the extensions are {}", listed(&Language::built_in_extensions(), "and"));
    let help = if extension == "bin" {
        "for the tables that gex reads, put `binary` after the grammar"
    } else {
        "use one of those, or say which language it is with --lang"
    };
    let advice = format!("  = note: {note}\n  = help: {help}");
    if !destination.is_named_by_grammar() {
        return Err(complain(Exit::Usage, format!("{problem}\n{advice}")));
    }
    // Released grammars may name such a file, and must keep working.
    report(&format!("warning: {problem}, so it gets the first of these\n{advice}\n"));
    Ok(Language::default())
}

fn refuse(error: EmitError) -> Exit {
    complain(
        if matches!(error, EmitError::Unsupported(_)) { Exit::InvalidGrammar } else { Exit::Usage },
        error,
    )
}
