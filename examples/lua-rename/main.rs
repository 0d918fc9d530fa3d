//! Renames one local of a Lua file, and prints the file with all else as it was.

#[rustfmt::skip]
mod lua;
mod scopes;

use std::collections::HashSet;
use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, fs};

use lua::{GGEN as Lua, Tree};
use scopes::{Local, Meaning, Mention, mentions};

const USAGE: &str = "usage: lua-rename FILE LINE:COLUMN NEW_NAME";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{}", message.trim_end());
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), String> {
    let arguments = Vec::from_iter(env::args_os().skip(1));
    let [path, place, new_name] = &arguments[..] else { return Err(USAGE.into()) };
    let place = place.to_str().and_then(read_place).ok_or(USAGE)?;
    let file_name = path.to_string_lossy();

    let source = fs::read(path).map_err(|error| format!("error: cannot read {file_name}: {error}"))?;
    let tree = Lua::lossless_tree(&source, &mut ()).map_err(|error| error.report(&file_name))?;
    let renamed = rename(&tree, place, &new_name.to_string_lossy()).map_err(|why| format!("error: {why}"))?;
    let mut out = io::stdout();
    out.write_all(&renamed)
        .and_then(|()| out.flush())
        .map_err(|error| format!("error: cannot write: {error}"))
}

fn read_place(text: &str) -> Option<(usize, usize)> {
    let (line, column) = text.split_once(':')?;
    Some((line.parse().ok()?, column.parse().ok()?))
}

fn rename(tree: &Tree, place: (usize, usize), new_name: &str) -> Result<Vec<u8>, String> {
    if !is_name(new_name) {
        return Err(format!("{new_name:?} is not a name in Lua"));
    }
    let before = mentions(tree.ast());
    let local = local_at(&before, place)?;
    let own = before.iter().filter(|mention| mention.meaning == local);
    let spans: HashSet<_> = own.map(|mention| mention.name.span()).collect();

    // The leaves of a lossless tree spell the file, with its comments and spaces.
    let mut renamed = Vec::new();
    for (_, leaf) in tree.walk().filter(|(_, node)| node.rule().is_none()) {
        renamed.extend(if spans.contains(&leaf.span()) { new_name.as_bytes() } else { leaf.text() });
    }

    // The new name is safe if each name in the result means what it meant before.
    let result = Lua::tree(&renamed, &mut ()).map_err(|error| error.to_string())?;
    for (old, new) in before.iter().zip(mentions(result.ast())) {
        if old.meaning != new.meaning {
            let (name, line, column) = (old.name.text().escape_ascii(), old.name.line(), old.name.column());
            return Err(format!("the `{name}` at {line}:{column} would then mean another variable"));
        }
    }
    Ok(renamed)
}

/// Asks the grammar, which knows the reserved words.
fn is_name(text: &str) -> bool {
    let statement = format!("local {text}");
    let Ok(tree) = Lua::tree(&statement, &mut ()) else { return false };
    matches!(&mentions(tree.ast())[..], [only] if only.name.text() == text.as_bytes())
}

fn local_at(mentions: &[Mention], (line, column): (usize, usize)) -> Result<Meaning, String> {
    let is_there = |Mention { name, .. }: &&Mention| {
        name.line() == line && (name.column()..name.column() + name.span().len()).contains(&column)
    };
    match mentions.iter().find(is_there).map(|mention| mention.meaning) {
        Some(local @ Meaning::Local(Local::Declared(_))) => Ok(local),
        Some(Meaning::Local(Local::Implicit(_))) => Err("the `self` of a method cannot be renamed".into()),
        Some(Meaning::Global(_)) => Err(format!("the variable at {line}:{column} is a global")),
        None => Err(format!("there is no variable at {line}:{column}")),
    }
}
