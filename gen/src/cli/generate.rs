//! `gen FILE` for a grammar, and `gen model`.

use std::io::{self, IsTerminal};
use std::path::Path;

use cfg5_gex::cli::{Exit, complain};

use super::arguments::{LanguageArguments, Strategy, Target};
use super::output::{Destination, print};
use crate::compiled::Compiled;
use crate::emit::{EmitError, EmitOptions, Language};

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
    let (language, options) = language(&target.language, destination.regular_file())?;
    let emitted = compiled.emit(&language, &options).map_err(refuse)?;
    destination.write(emitted.code.as_bytes(), &emitted.companions)
}

pub fn model(compiled: &Compiled, arguments: &LanguageArguments) -> Result<(), Exit> {
    let (language, options) = language(arguments, None)?;
    let model = language.model(compiled, &options).map_err(refuse)?;
    print(serde_json::to_string_pretty(&model).expect("the model is plain data") + "\n")
}

fn language(arguments: &LanguageArguments, path: Option<&Path>) -> Result<(Language, EmitOptions), Exit> {
    let language = match &arguments.lang {
        Some(name) => Language::load(name).map_err(refuse)?,
        None => path.and_then(Language::for_path).unwrap_or_default(),
    };
    Ok((language, EmitOptions { main: arguments.main, path: path.map(Into::into) }))
}

fn refuse(error: EmitError) -> Exit {
    complain(
        if matches!(error, EmitError::Unsupported(_)) { Exit::InvalidGrammar } else { Exit::Usage },
        error,
    )
}
