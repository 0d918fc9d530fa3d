//! `gen import`: a yacc or bison grammar as cfg5.

mod reader;
mod spelling;

use std::collections::{HashMap, HashSet};

use cfg5_gex::internal::text::{listed, quoted};

use self::reader::{Symbol, Yacc};
use self::spelling::{Spellings, unique, word};
use crate::diagnostics::{Diagnostics, Problems};
use crate::source::{FileId, Source, Span, Spanned};

const WIDTH: usize = 110;
/// How many lines the list of what is left out gives for each thing.
const LISTED_LINES: usize = 6;

/// The text is `None` if there are errors.
pub fn translate(source: Source) -> (Option<String>, Diagnostics) {
    Diagnostics::of_file(source, run_passes)
}

fn run_passes(file: FileId, source: &Source, problems: &mut Problems) -> Option<String> {
    let mut yacc = reader::read(file, &source.text, problems)?;
    if yacc.alternatives.is_empty() {
        problems.error(Span::new(file, source.text.len()..source.text.len()), "the grammar has no rules");
    }
    check_names(&mut yacc, problems);
    if problems.has_errors() {
        return None;
    }
    let (spellings, line) =
        (Spellings::new(&yacc), |span: Span| source.lines_around(span.start..span.start).1);
    let (rules, funcs) = rules(&mut yacc, &spellings, line);
    let name = source.path.file_name().unwrap_or_default().to_string_lossy();
    let mut head = vec![format!(
        "# Imported from {}. A token matches its alias or its name, until it has a @Lex.",
        quoted(&name)
    )];
    head.extend(
        (!funcs.is_empty()).then(|| "# Each action is a func; a comment gives the line of its code.".into()),
    );
    head.extend((!yacc.losses.is_empty()).then(|| "#\n# Not carried over:".into()));
    for (what, spans) in &yacc.losses {
        let mut lines: Vec<_> = spans.iter().map(|&span| line(span).to_string()).collect();
        lines.dedup();
        if lines.len() > LISTED_LINES + 1 {
            lines.splice(LISTED_LINES.., [format!("{} more", lines.len() - LISTED_LINES)]);
        }
        head.push(format!("# - {what} (line {})", listed(&lines, "and")));
        problems.warning(Span { end: spans[0].start, ..spans[0] }, format!("not carried over: {what}"));
    }
    let sections = [head, annotations(&yacc, &spellings), spellings.declarations, func_lines(&funcs), rules];
    Some(
        sections
            .iter()
            .filter(|lines| !lines.is_empty())
            .map(|lines| lines.join("\n") + "\n")
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

fn check_names(yacc: &mut Yacc, problems: &mut Problems) {
    let lefts: HashSet<_> = yacc.lefts.iter().map(|left| left.value.as_str()).collect();
    let (mut recoveries, mut reported) = (Vec::new(), HashSet::new());
    for Spanned { value: name, span } in &yacc.lefts {
        if yacc.tokens.contains(&Symbol::Name(name.clone())) && reported.insert(name) {
            problems.error(*span, format!("`{name}` is declared as a token, so it cannot have rules"));
        }
    }
    for Spanned { value, span } in yacc.alternatives.iter().flat_map(|alternative| &alternative.body) {
        let Some(symbol @ Symbol::Name(name)) = value else { continue };
        if name == "error" {
            recoveries.push(*span);
        } else if !(lefts.contains(&**name) || yacc.tokens.contains(symbol) || name == "YYEOF")
            && reported.insert(name)
        {
            problems.error(*span, format!("`{name}` is no token, and has no rules"));
        }
    }
    if let Some(start) = yacc
        .start
        .as_ref()
        .filter(|start| !matches!(&start.value, Symbol::Name(name) if lefts.contains(&**name)))
    {
        problems.error(start.span, "the start symbol has no rules");
    }
    recoveries
        .into_iter()
        .for_each(|span| yacc.lose("error recovery: `error` is a terminal like any other", span));
}

fn annotations(yacc: &Yacc, spellings: &Spellings) -> Vec<String> {
    let mut lines = vec!["@Method lr".to_owned()];
    lines.extend((yacc.expected != Some(0)).then(|| "@Conflicts yacc".into()));
    lines
        .extend(yacc.start.as_ref().and_then(|start| Some(format!("@Main {}", spellings.of(&start.value)?))));
    let blanks = [(' ', " "), ('\t', "\\t"), ('\r', "\\r"), ('\n', "\\n")].into_iter();
    let blanks = blanks.filter(|&(blank, _)| !spellings.texts.iter().any(|text| text.starts_with(blank)));
    let blanks: String = blanks.map(|(_, written)| written).collect();
    lines.extend((!blanks.is_empty()).then(|| format!("@Ignore \"[{blanks}]+\"")));
    let mut seen = HashSet::new();
    for (annotation, symbols) in &yacc.levels {
        let names =
            symbols.iter().filter_map(|symbol| spellings.of(symbol)).filter(|&name| seen.insert(name));
        let names: Vec<_> = names.collect();
        lines.extend((!names.is_empty()).then(|| format!("@{annotation} {}", names.join(" "))));
    }
    lines
}

fn func_lines(funcs: &[String]) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for func in funcs {
        match lines.last_mut().filter(|line| line.len() + func.len() < WIDTH) {
            Some(line) => line.extend([" ", func]),
            None => lines.push(format!("@Func {func}")),
        }
    }
    lines
}

/// A line for each alternative, and the funcs that they call.
fn rules(yacc: &mut Yacc, spellings: &Spellings, line: impl Fn(Span) -> usize) -> (Vec<String>, Vec<String>) {
    let levelled: HashSet<_> =
        yacc.levels.iter().flat_map(|level| &level.1).filter_map(|symbol| spellings.of(symbol)).collect();
    let (mut lines, mut funcs, mut taken, mut serials) =
        (Vec::new(), Vec::new(), HashSet::new(), HashMap::new());
    let alternatives = std::mem::take(&mut yacc.alternatives);
    for (index, alternative) in alternatives.iter().enumerate() {
        let (mut parts, mut code_lines) = (Vec::new(), Vec::new());
        for Spanned { value, span } in &alternative.body {
            match value {
                Some(symbol) => parts.extend(spellings.of(symbol).map(String::from)),
                None => {
                    let serial =
                        *serials.entry(&alternative.left).and_modify(|serial| *serial += 1).or_insert(1);
                    funcs.push(unique(&mut taken, &format!("{}_{serial}", word(&alternative.left))));
                    parts.push(format!("${}", funcs[funcs.len() - 1]));
                    code_lines.push(line(*span).to_string());
                }
            }
        }
        if parts.len() == code_lines.len() {
            parts.insert(0, "e".into());
        }
        if let Some(prec) = &alternative.prec {
            match spellings.of(&prec.value).filter(|name| levelled.contains(name)) {
                Some(name) => parts.push(format!("@prec({name})")),
                None => yacc.lose("%prec of a token that has no level", prec.span),
            }
        }
        let left = spellings.of(&Symbol::Name(alternative.left.clone())).unwrap_or_default();
        let goes_on = index > 0 && alternatives[index - 1].left == alternative.left;
        lines.extend((index > 0 && !goes_on).then(String::new));
        let start = if goes_on { " ".repeat(left.len()) + "  |" } else { format!("{left} ->") };
        let comment =
            if code_lines.is_empty() { String::new() } else { format!("  # line {}", code_lines.join(", ")) };
        lines.push(format!("{start} {}{comment}", parts.join(" ")));
    }
    (lines, funcs)
}
