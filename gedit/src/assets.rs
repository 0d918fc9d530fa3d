//! The files built into the program.

use serde_json::{Value, json};

/// A name and a text.
type File = (&'static str, &'static str);

include!(concat!(env!("OUT_DIR"), "/assets.rs"));

/// The media type and text of a file of the page.
pub fn page(path: &str) -> Option<(&'static str, &'static str)> {
    let wanted = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let &(name, text) = PAGE.iter().find(|(name, _)| *name == wanted)?;
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html",
        Some("css") => "text/css",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript",
    };
    Some((media_type, text))
}

/// The grammars and automata of the gallery, which may name each other.
pub fn examples() -> Vec<File> {
    GALLERY.iter().map(|example| example.0).collect()
}

pub fn gallery() -> Value {
    let file = |(name, text): &File| json!({ "name": name, "text": text });
    let example = |(grammar, inputs): &(File, &[File])| json!({ "grammar": file(grammar), "inputs": Value::from_iter(inputs.iter().map(file)) });
    GALLERY.iter().map(example).collect()
}
