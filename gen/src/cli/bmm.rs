//! `gen FILE.bmm`.

use std::path::Path;

use cfg5_gex::cli::{Exit, complain};

use super::arguments::{Strategy, Target};
use super::input::{convert, has_extension};
use super::output::{Destination, print};
use crate::tools::bmm::{self, Form};

pub fn is_bmm(path: &Path) -> bool {
    has_extension(path, bmm::EXTENSION)
}

pub fn generate(file: &Path, strategy: Option<Strategy>, target: Target) -> Result<(), Exit> {
    let is_other = |name: &Path| !name.as_os_str().eq_ignore_ascii_case("c");
    if strategy == Some(Strategy::Binary) || target.language.lang.as_deref().is_some_and(is_other) {
        return Err(complain(Exit::Usage, "a BISON-- source has C in it, so it can only become C"));
    }
    let path = target.output.as_deref().filter(|path| path.as_os_str() != "-");
    let form = if target.dot { Form::Dot } else { Form::Code { main: target.language.main, path } };
    let (text, diagnostics) = convert(file, |source| bmm::translate(source, form))?;
    Destination::choose(target.output, None, &diagnostics.sources).write(text.as_bytes(), &[])
}

pub fn check(file: &Path) -> Result<(), Exit> {
    convert(file, |source| bmm::translate(source, Form::Code { main: false, path: None }))?;
    print(format!("{}: BISON-- source, finite method\n", file.display()))
}
