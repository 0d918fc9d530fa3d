//! The operators of pest, other PEG tools and ANTLR, which are terminals in cfg5.

use super::regex::lexeme_advice;
use super::style::Style;
use super::written::{Kind, Part, WrittenRule};
use crate::support::diagnostics::Problems;

pub fn check(sequence: &[Part], at: usize, style: &Style, found: &mut Problems) {
    let parts = &sequence[at..];
    if let [first, second, ..] = parts
        && first.touches(second)
    {
        check_prefix(first, second, found);
        check_caseless(first, second, found);
        check_directive(first, second, found);
    }
    check_label(parts, found);
    if !style.has_choices {
        check_ordered_choice(parts, found);
    }
}

/// `!"x"`, `&"x"` and `~'x'`.
fn check_prefix(sign: &Part, operand: &Part, found: &mut Problems) {
    let is_joined_on_both_sides = sign.character_before().is_some_and(|before| !" \t(|".contains(before));
    if !sign.is_sign("!&~") || is_joined_on_both_sides || operand.kind != Kind::Quoted && !operand.is_group()
    {
        return;
    }
    let meaning = if sign.text == "~" { "a negation" } else { "a lookahead" };
    found
        .warning(sign.span, format!("`{}` is a terminal in cfg5, and not {meaning}", sign.text))
        .note("if the character is meant, put a space after it")
        .help("a rule says only what may come; for any character but some, write a lexeme such as `@Lex Name \"[^abc]\"`");
}

/// `^"select"` and `"select"i`.
fn check_caseless(first: &Part, second: &Part, found: &mut Problems) {
    let (mark, word) = match (first.text, second.text) {
        ("^", _) => (first, second),
        (_, "i") => (second, first),
        _ => return,
    };
    let Some(text) = word.literal().filter(|text| text.chars().all(char::is_alphabetic)) else { return };
    if word.kind == Kind::Quoted {
        found
            .warning(mark.span, format!("`{}` is a terminal in cfg5, and does not ignore case", mark.text))
            .note("if the character is meant, put a space between the two")
            .help(lexeme_advice(&format!("(?i){text}")));
    }
}

/// `%empty`, `%prec` and ABNF's `%x41`.
fn check_directive(sign: &Part, word: &Part, found: &mut Problems) {
    let is_code = |digits: &str| digits.len() > 1 && digits.chars().all(|digit| digit.is_ascii_hexdigit());
    let help = match word.text {
        _ if !sign.is_sign("%") => return,
        "empty" => "for the empty string, write `e`".into(),
        "prec" => "write `@prec(Name)`, and list Name after @Left, @Right or @NonAssoc".into(),
        code if code.strip_prefix('x').is_some_and(is_code) => {
            lexeme_advice(&format!("\\x{{{}}}", &code[1..]))
        }
        _ => return,
    };
    found
        .warning(sign.span.to(word.span), format!("`%{}` is two terminals in cfg5", word.text))
        .note("if that is meant, put a space between them")
        .help(help);
}

/// `left=<expr>` and `items+=Name`.
fn check_label(parts: &[Part], found: &mut Problems) {
    let [label, equals, operand, ..] = parts else { return };
    let is_name = label.kind == Kind::Word && label.text.starts_with(char::is_lowercase);
    let is_symbol = matches!(operand.kind, Kind::Nonterminal | Kind::Lexeme | Kind::Quoted | Kind::Group(_));
    if is_name && equals.is_sign("=") && label.touches(equals) && equals.touches(operand) && is_symbol {
        let span = label.span.to(equals.span);
        found
            .warning(
                span,
                format!("`{}` is no label in cfg5, but text to be found in the input", label.text_of(span)),
            )
            .help(format!(
                "to name a child, write `@{}` right after it; if the text is meant, put spaces round the `=`",
                label.text
            ));
    }
}

fn check_ordered_choice(parts: &[Part], found: &mut Problems) {
    let [before, slash, after, ..] = parts else { return };
    if slash.is_sign("/") && before.kind == Kind::Quoted && after.kind == Kind::Quoted {
        found
            .warning(slash.span, "`/` is a terminal in cfg5, and not a choice")
            .help("write `|` between alternatives; for the character, write \"/\"");
    }
}

/// pest has `~` between the parts of every sequence, and ISO EBNF has `,`.
pub fn check_separators(rules: &[WrittenRule], found: &mut Problems) {
    let sequences = rules.iter().flat_map(WrittenRule::sequences).map(operands);
    let sequences = Vec::from_iter(sequences.filter(|parts| parts.len() > 1));
    for sign in ["~", ","] {
        let is_separated = |parts: &&Vec<&Part>| {
            let has_sign_in_each_gap =
                parts.iter().enumerate().all(|(at, part)| part.is_sign(sign) == (at % 2 == 1));
            has_sign_in_each_gap && parts.len() % 2 == 1
        };
        let separated = Vec::from_iter(sequences.iter().filter(is_separated));
        let parts = || separated.iter().copied().flatten();
        let count = parts().filter(|part| part.is_sign(sign)).count();
        let has_quotes = parts().any(|part| part.kind == Kind::Quoted);
        let is_everywhere = separated.len() == sequences.len();
        let is_foreign = match sign {
            "~" => has_quotes && (is_everywhere || count > 1) || is_everywhere && count > 1,
            _ => has_quotes && is_everywhere,
        };
        if let Some(first) = separated.first().filter(|_| is_foreign) {
            found
                .warning(
                    first[1].span,
                    format!("`{sign}` is a terminal in cfg5, and does not join a sequence"),
                )
                .help(format!(
                    "write the parts side by side, without `{sign}`; for the character, write \"{sign}\""
                ));
        }
    }
}

/// Without the brackets and the other signs that such notations add.
fn operands<'p, 'a>(sequence: &'p [Part<'a>]) -> Vec<&'p Part<'a>> {
    sequence.iter().filter(|part| !part.is_sign("[]{};!&^") && part.kind != Kind::Action).collect()
}
