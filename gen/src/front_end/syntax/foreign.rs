//! Advice on a line that starts as a rule or a declaration of another tool does.

/// What other notations have for `->`. One that starts another comes after it.
const ARROWS: [&str; 10] = ["->", "::=", ":=", ":", "=>", "=", "<-", "→", "←", "⟶"];

pub const SKIPPING: &str = "text to skip is written `@Ignore \"regex\"`";

/// Whether `text`, which follows an arrow, starts with one of ANTLR's ways to skip a token.
pub fn is_skip_command(text: &str) -> bool {
    let text = text.trim_start_matches(' ');
    text.starts_with("skip") || text.starts_with("channel(")
}

/// `arg-list` or `if statement` as a cfg5 nonterminal, if it is such a name.
pub fn as_nonterminal(name: &str) -> Option<String> {
    let is_word =
        |word: &str| !word.is_empty() && word.chars().all(|one| one.is_alphanumeric() || one == '_');
    let is_name = name.starts_with(char::is_alphabetic) && name.split(['-', ' ']).all(is_word);
    is_name.then(|| format!("<{}>", name.replace(['-', ' '], "_")))
}

/// How cfg5 says what `line` says, if that can be told.
pub fn advice(line: &str) -> Option<String> {
    let line = line.lines().next()?.trim();
    let first_word = line.split_whitespace().next()?;
    let advice = match first_word {
        _ if line.starts_with("/*") || line.starts_with("(*") => {
            "a comment runs from `#` or `//` to the end of the line"
        }
        ";" | "." => "a rule ends with its line, and needs no sign after it",
        ":" | "::=" | "->" => "a rule starts `<name> -> body` on one line; only `|` may start a further line",
        "%%" | "%{" | "%token" | "%start" | "%left" | "%right" | "%nonassoc" | "%type" | "%union" => {
            "`gen import FILE.y` turns a yacc or bison grammar into cfg5"
        }
        "fragment" => "a named piece of a pattern is written `@Fragment Name \"regex\"`",
        "grammar" | "lexer" | "parser" if head(line).is_none() => {
            "a grammar needs no heading; `@ResultClassName Name` names the emitted parser"
        }
        _ if line
            .split_once("->")
            .is_some_and(|(before, after)| before.contains(':') && is_skip_command(after)) =>
        {
            SKIPPING
        }
        _ => return head(line).map(rule_advice),
    };
    Some(advice.into())
}

/// The name before an arrow.
fn head(line: &str) -> Option<&str> {
    let end = ARROWS.iter().filter_map(|arrow| line.find(arrow)).min()?;
    let written = line[..end].trim_end();
    let name = match written.strip_prefix('<') {
        Some(inner) => inner.strip_suffix('>')?,
        None if written.contains(' ') => return None,
        None => written,
    };
    as_nonterminal(name).map(|_| written)
}

fn rule_advice(written: &str) -> String {
    let name = written.trim_matches(['<', '>']);
    let rule = format!("a rule is written `{} -> body`", as_nonterminal(name).unwrap_or_default());
    if name.contains(['-', ' ']) {
        return format!("a name has only letters, digits, `_`, `.` and `'`: {rule}");
    }
    if matches!(written, "WS" | "WHITESPACE" | "COMMENT") {
        return SKIPPING.into();
    }
    if written.len() > 1 && written.starts_with(char::is_uppercase) {
        return format!("{rule}, and a token `@Lex {name} \"regex\"`");
    }
    if written == name {
        return format!("the left side is a nonterminal, such as `<name>`: {rule}");
    }
    rule
}
