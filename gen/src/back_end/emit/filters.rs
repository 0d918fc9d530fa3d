//! The filters that templates get beside tera's own.

use std::fmt::Write;

use tera::{Error, Kwargs, State, Tera, TeraResult, Value};

use super::manifest::{Base, Comments, Manifest, NumericEscape, Strings, Unit};

pub fn register(tera: &mut Tera, manifest: &Manifest) {
    let (strings, comments) = (manifest.strings.clone(), manifest.comments.clone());
    let for_rows = strings.clone();
    tera.register_filter("string", move |text: &str, _: Kwargs, _: &State| string(text, &strings));
    tera.register_filter("comment", move |text: &str, _: Kwargs, _: &State| comment(text, &comments));
    tera.register_filter("rows", move |list: &[Value], arguments: Kwargs, _: &State| {
        rows(list, &arguments, &for_rows)
    });
    tera.register_filter("byte", byte);
    tera.register_filter("chunks", chunks);
    tera.register_filter("packed", packed);
}

fn is_printable_ascii(character: char) -> bool {
    (' '..='~').contains(&character)
}

/// A string literal, quotes included.
fn string(text: &str, strings: &Strings) -> String {
    let mut out = String::from('"');
    for character in text.chars() {
        match strings.escapes.get(&character) {
            Some(escape) => out += escape,
            None if is_printable_ascii(character) => out.push(character),
            None => numeric(character, &strings.numeric, &mut out),
        }
    }
    out + "\""
}

fn numeric(character: char, escape: &NumericEscape, out: &mut String) {
    let units: Vec<u32> = match escape.unit {
        Unit::Character => vec![character.into()],
        Unit::Utf16 => character.encode_utf16(&mut [0; 2]).iter().map(|&unit| unit.into()).collect(),
        Unit::Utf8 => character.encode_utf8(&mut [0; 4]).bytes().map(u32::from).collect(),
    };
    let NumericEscape { prefix, suffix, .. } = escape;
    let digits = usize::from(escape.digits);
    for unit in units {
        let _ = match escape.base {
            Base::Octal => write!(out, "{prefix}{unit:0digits$o}{suffix}"),
            Base::Decimal => write!(out, "{prefix}{unit:0digits$}{suffix}"),
            Base::Hex => write!(out, "{prefix}{unit:0digits$x}{suffix}"),
        };
    }
}

/// One line of printable ASCII that cannot end the comment it stands in.
fn comment(text: &str, comments: &Comments) -> String {
    let shown =
        |c: char| if is_printable_ascii(c) { c.to_string() } else { format!("U+{:04X}", u32::from(c)) };
    let text: String = text.chars().map(shown).collect();
    // Twice, since matches can overlap, as in `???`.
    comments.replace.iter().chain(&comments.replace).fold(text, |text, (from, to)| text.replace(from, to))
}

/// Numbers or strings, each followed by a comma, on indented lines.
fn rows(list: &[Value], arguments: &Kwargs, strings: &Strings) -> TeraResult<String> {
    let indent = " ".repeat(arguments.get::<u8>("indent")?.unwrap_or(4).into());
    let width = arguments.get::<usize>("width")?.unwrap_or(100);
    let gap = " ".repeat(arguments.get::<u8>("gap")?.unwrap_or(1).into());
    let (mut out, mut line_start) = (indent.clone(), 0);
    for (index, value) in list.iter().enumerate() {
        let item = value.as_str().map_or_else(|| value.to_string(), |text| string(text, strings));
        if index > 0 && out.len() - line_start + item.len() + 2 > width {
            line_start = out.len() + 1;
            out.extend(["\n", &indent]);
        } else if index > 0 {
            out += &gap;
        }
        out.extend([&item, ","]);
    }
    Ok(out)
}

/// A byte as a character literal after `prefix` if that needs no escape, or else in hex.
fn byte(value: u8, arguments: Kwargs, _: &State) -> TeraResult<String> {
    let (character, prefix) = (char::from(value), arguments.get::<&str>("prefix")?.unwrap_or_default());
    let is_plain = is_printable_ascii(character) && !"'\\".contains(character);
    Ok(if is_plain { format!("{prefix}'{character}'") } else { format!("0x{value:02x}") })
}

fn size(arguments: &Kwargs) -> TeraResult<usize> {
    Some(arguments.must_get::<usize>("size")?)
        .filter(|&size| size > 0)
        .ok_or_else(|| Error::message("`size` must be at least 1"))
}

/// A list as lists of at most `size` items.
fn chunks(list: &[Value], arguments: Kwargs, _: &State) -> TeraResult<Value> {
    Ok(list.chunks(size(&arguments)?).map(|chunk| Value::from(chunk.to_vec())).collect::<Vec<_>>().into())
}

/// Numbers as strings of `size` characters, for targets that limit their array literals. Each number
/// is its base-32 digits, most significant first: `]` + digit for all but the last, `(` + digit for that.
fn packed(list: &[Value], arguments: Kwargs, _: &State) -> TeraResult<Value> {
    let mut text = Vec::new();
    for value in list {
        let number = value.as_u64().ok_or_else(|| Error::message("`packed` takes a list of numbers"))?;
        let digit = |place: u32| (number >> (5 * place) & 31) as u8;
        text.extend((1..=number.max(1).ilog2() / 5).rev().map(|place| b']' + digit(place)));
        text.push(b'(' + digit(0));
    }
    let lines =
        text.chunks(size(&arguments)?).map(|line| Value::from(String::from_utf8_lossy(line).into_owned()));
    Ok(lines.collect::<Vec<_>>().into())
}
