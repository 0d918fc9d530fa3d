//! The name of the emitted parser's type.

use std::path::Path;

use super::api::EmitError;
use super::identifiers::Scope;
use super::manifest::Manifest;
use crate::front_end::resolve::annotations::OutputSettings;

const DEFAULT: &str = "GGEN";

/// The grammar's own choice; or else the name of the file, in a language where the two must agree.
pub fn type_name(
    settings: &OutputSettings,
    manifest: &Manifest,
    path: Option<&Path>,
) -> Result<String, EmitError> {
    let scope = Scope::new("parser", &manifest.names.r#type, &manifest.names);
    let written = settings.type_name.as_ref().map(|name| name.value.as_str());
    let Manifest { name: language, extension, file_names_type, .. } = manifest;
    let is_source_file = |path: &&Path| path.extension().is_some_and(|own| *own == **extension);
    let Some(path) = path.filter(|_| *file_names_type).filter(is_source_file) else {
        return Ok(scope.spell(written.unwrap_or(DEFAULT)));
    };
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = scope.spell(written.unwrap_or(&stem));
    if name == stem {
        return Ok(name);
    }
    let (problem, other_way) = match written {
        Some(_) => (format!("the grammar calls the class {name}"), ", or change @ResultClassName"),
        None => (format!("the class cannot be called {stem}"), ""),
    };
    let fitting = path.with_file_name(format!("{name}.{extension}"));
    Err(EmitError::FileName(format!(
        "{problem}, and in {language} a class has the name of its file\n  = help: write it to {}{other_way}",
        fitting.display()
    )))
}
