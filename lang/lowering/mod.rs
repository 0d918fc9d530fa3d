//! From the runtime's subset of Rust to neutral statements. Whatever is outside the subset is refused.
//!
//! rustc has checked the source already. So this only works out types, and enforces the rules that make the
//! code mean the same in every language. `docs/runtime.md` lists those.

mod calls;
mod declarations;
mod expressions;
mod scope;
mod statements;

use syn::spanned::Spanned;

use crate::neutral::Program;

type Result<T> = syn::Result<T>;

fn refuse<T>(place: &impl Spanned, reason: &str) -> Result<T> {
    Err(syn::Error::new(place.span(), reason))
}

/// Takes the path and text of each file. An error starts with the path and the line.
pub fn lower(sources: &[(&str, &str)]) -> std::result::Result<Program, String> {
    let at = |path: &str, error: syn::Error| {
        format!("{path}:{}: outside the portable subset: {error}", error.span().start().line)
    };
    let mut files = Vec::new();
    for &(path, text) in sources {
        files.push((path, syn::parse_file(&with_comments_kept(text)).map_err(|error| at(path, error))?));
    }
    let mut program = Program::default();
    for (_, file) in &files {
        declarations::name_structs(&mut program, file);
    }
    for (path, file) in &files {
        declarations::declare(&mut program, file).map_err(|error| at(path, error))?;
    }
    for (path, file) in &files {
        let has_entry_points = path.ends_with("entry_points.rs");
        declarations::define(&mut program, file, has_entry_points).map_err(|error| at(path, error))?;
    }
    Ok(program)
}

/// A parser drops comments, so each that is indented and alone on its line becomes a `comment!` statement.
fn with_comments_kept(text: &str) -> String {
    let mut out = String::new();
    for line in text.lines() {
        match line.trim_start().strip_prefix("// ") {
            Some(comment) if line.starts_with(' ') => out += &format!("comment!({comment:?});"),
            _ => out += line,
        }
        out.push('\n');
    }
    out
}
