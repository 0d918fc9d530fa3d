//! Reads each annotation of a grammar, and checks what can be checked of it alone.

use std::path::{Component, Path};

use cfg5_gex::internal::tables::Associativity;
use rustc_hash::FxHashMap;

use super::annotations::{Annotations, Declaration, Ignored, Lexeme, MethodName, Strategy};
use super::arguments::{Arguments, report_unknown};
use super::fragments::Fragments;
use super::pattern::Pattern;
use crate::front_end::syntax::{Annotation, Name, Output, Statement};
use crate::support::diagnostics::Problems;
use crate::support::source::{Span, Spanned};

/// Each annotation, and what follows its name.
const USAGES: &[(&str, &str)] = &[
    ("Main", "<name>..."),
    ("EndOfFile", "Name"),
    ("Lex", "Name \"regex\""),
    ("Ignore", "\"regex\""),
    ("Fragment", "Name \"regex\""),
    ("Fence", "Name \"opening (regex)\" \"closing $1\""),
    ("Nested", "Name \"opening\" \"closing\""),
    ("Contextual", ""),
    ("Verbatim", "terminal..."),
    ("Bytes", ""),
    ("Explain", "$label \"text\""),
    ("Name", "New terminal"),
    ("Unaddressed", ""),
    ("AllLexems", ""),
    ("Stack", "Name..."),
    ("Func", "name..."),
    ("Include", "\"file\""),
    ("Include_once", "\"file\""),
    ("Binary", ""),
    ("Regulated", ""),
    ("Package", "a.b"),
    ("ResultClassName", "Name"),
    ("OutputFile", "\"file\""),
    ("NoAutoBuild", ""),
    ("Method", "predictive"),
    ("Greedy", "terminal..."),
    ("Trap", "<name>..."),
    ("Left", "terminal..."),
    ("Right", "terminal..."),
    ("NonAssoc", "terminal..."),
    ("Conflicts", "yacc"),
    ("Limit", "stack 100_000_000"),
    ("Macro", "name(X, Y) -> body"),
];

pub fn annotations(statements: &[Statement], problems: &mut Problems) -> Annotations {
    let (mut annotations, mut fragments) = (Annotations::default(), Fragments::default());
    for (index, statement) in statements.iter().enumerate() {
        if let Statement::Annotation(annotation) = statement {
            annotations.add(annotation, index, &mut fragments, problems);
        }
    }
    annotations.merge_across_files();
    annotations
}

impl Annotations {
    /// Files that each stand alone may declare the same lexeme, or ignore the same text.
    fn merge_across_files(&mut self) {
        let mut first_files = FxHashMap::default();
        let mut is_own = |name: Option<&Name>, lexeme: Option<&Lexeme>, span: Span| {
            let declaration = (name.map(|name| name.value.clone()), lexeme.map(Lexeme::kind));
            *first_files.entry(declaration).or_insert(span.file) == span.file
        };
        self.lexemes
            .retain(|(name, lexeme)| lexeme.is_none() || is_own(Some(name), lexeme.as_ref(), name.span));
        self.ignored.retain(|ignored| match ignored {
            Ignored::Named(name) => is_own(Some(name), None, name.span),
            Ignored::Written(lexeme @ Lexeme::Pattern(pattern)) => is_own(None, Some(lexeme), pattern.span),
            Ignored::Written(_) => true,
        });
    }

    fn add(
        &mut self,
        annotation: &Annotation,
        statement: usize,
        fragments: &mut Fragments,
        problems: &mut Problems,
    ) {
        let Name { value: written, span } = &annotation.name;
        let Some(&(name, usage)) = USAGES.iter().find(|(name, _)| name.eq_ignore_ascii_case(written)) else {
            if Output::is_name(written) {
                let error = problems.error(*span, format!("@{written} belongs in the body of a rule"));
                error.help("to go on with a rule on this line, put that part of the rule in parentheses");
            } else {
                report_unknown(
                    annotation,
                    USAGES.iter().map(|usage| usage.0),
                    "the annotations are",
                    problems,
                );
            }
            return;
        };
        let arguments = &mut Arguments::new(annotation, usage, problems);
        let declare = |name| Declaration { name, statement };
        let strategy = |value| Some(Spanned { value, span: *span });
        let pattern = |arguments: &mut Arguments| {
            fragments.expand(arguments.pattern()?, &self.limits, arguments.problems)
        };
        let output = &mut self.output;
        match name {
            "Main" => set_starts(&mut self.starts, arguments),
            "EndOfFile" => {
                set(&mut self.end_of_file, arguments.word_or_nonterminal(), "end of input", arguments)
            }
            "Lex" => self
                .lexemes
                .extend(arguments.word().map(|name| (name, pattern(arguments).map(Lexeme::Pattern)))),
            "Fence" => {
                self.lexemes.extend(arguments.word().map(|name| (name, fence(pattern(arguments), arguments))))
            }
            "Nested" => self.lexemes.extend(arguments.word().map(|name| (name, nested(arguments)))),
            "Ignore" if arguments.is_at_word() => {
                self.ignored.extend(arguments.many(Arguments::word).into_iter().map(Ignored::Named))
            }
            "Ignore" => self.ignored.extend(pattern(arguments).map(Lexeme::Pattern).map(Ignored::Written)),
            "Fragment" => {
                if let Some((name, pattern)) = arguments.word().zip(pattern(arguments)) {
                    self.fragments.insert(name.value.clone());
                    fragments.declare(name, pattern, arguments.problems);
                }
            }
            "Contextual" => self.contextual = Some(*span),
            "Verbatim" => self.verbatim.extend(arguments.many(Arguments::terminal)),
            "Bytes" => self.bytes = true,
            "Explain" => self.explanations.extend(arguments.label().zip(message(arguments))),
            "Name" => self.aliases.extend(arguments.word().zip(arguments.terminal())),
            "Unaddressed" | "AllLexems" => self.keep_unused = true,
            "Stack" => self.stacks.extend(arguments.many(Arguments::any_word).into_iter().map(declare)),
            "Func" => self.funcs.extend(arguments.many(Arguments::any_word).into_iter().map(declare)),
            "Binary" => set(&mut output.strategy, strategy(Strategy::Binary), "strategy", arguments),
            "Regulated" => set(&mut output.strategy, strategy(Strategy::Regulated), "strategy", arguments),
            "Package" => set(&mut output.package, package(arguments), "package", arguments),
            "ResultClassName" => set(&mut output.type_name, type_name(arguments), "class name", arguments),
            "OutputFile" => set(&mut output.file, output_file(arguments), "output file", arguments),
            // Concerns only the file that it is in, so `build.rs` looks for it.
            "NoAutoBuild" => {}
            "Method" => set(&mut self.method, method(arguments), "method", arguments),
            "Greedy" => self.greedy.extend(arguments.many(Arguments::terminal)),
            "Left" => self.levels.push((Associativity::Left, arguments.many(Arguments::terminal))),
            "Right" => self.levels.push((Associativity::Right, arguments.many(Arguments::terminal))),
            "NonAssoc" => self.levels.push((Associativity::None, arguments.many(Arguments::terminal))),
            "Conflicts" => {
                set(&mut self.conflicts, conflicts(arguments), "way to settle conflicts", arguments)
            }
            "Limit" => self.limits.0.extend(arguments.limit()),
            "Trap" => self.traps.extend(arguments.many(Arguments::nonterminal)),
            _ => unreachable!("includes are expanded first, and a macro is a statement of its own"),
        }
        arguments.end();
    }
}

/// Sets something that a grammar has once. Saying the same again is harmless.
fn set<T: PartialEq>(
    slot: &mut Option<Spanned<T>>,
    new: Option<Spanned<T>>,
    what: &str,
    arguments: &mut Arguments,
) {
    match (&slot, new) {
        (Some(old), Some(new)) if old.value != new.value => {
            arguments
                .problems
                .error(new.span, format!("the {what} is set twice"))
                .also(old.span, "first set here");
        }
        (Some(_), _) => {}
        (None, new) => *slot = new,
    }
}

fn set_starts(starts: &mut Vec<Name>, arguments: &mut Arguments) {
    let new = arguments.many(Arguments::nonterminal);
    let Some(first) = new.first() else { return };
    if let Some(old) = starts.first() {
        if !starts.iter().map(|name| &name.value).eq(new.iter().map(|name| &name.value)) {
            let error = arguments.problems.error(first.span, "the start symbol is set twice");
            error
                .also(old.span, "first set here")
                .help("for several start symbols, list them after one @Main");
        }
        return;
    }
    let mut listed = FxHashMap::default();
    for name in new {
        match listed.insert(name.value.clone(), name.span) {
            None => starts.push(name),
            Some(earlier) => {
                let error = arguments.problems.error(name.span, format!("<{}> is listed twice", name.value));
                error.also(earlier, "also listed here");
            }
        }
    }
}

fn delimiter(arguments: &mut Arguments) -> Option<Name> {
    let text = arguments.text()?;
    if text.value.is_empty() {
        arguments.problems.error(text.span, "a delimiter cannot be empty");
        return None;
    }
    Some(text)
}

fn fence(open: Option<Pattern>, arguments: &mut Arguments) -> Option<Lexeme> {
    open.zip(delimiter(arguments)).map(|(open, close)| Lexeme::Fence(open, close))
}

fn nested(arguments: &mut Arguments) -> Option<Lexeme> {
    let (open, close) = delimiter(arguments).zip(delimiter(arguments))?;
    if open.value.starts_with(&close.value) {
        let error = arguments.problems.error(open.span, "this would close the lexeme, so it cannot nest");
        error.help("for a lexeme that ends at the first closing text, use @Fence");
    }
    Some(Lexeme::Nested(open, close))
}

fn message(arguments: &mut Arguments) -> Option<Name> {
    let text = arguments.text()?;
    if text.value.trim().is_empty() || text.value.contains(char::is_control) {
        arguments.problems.error(text.span, "an explanation is one line of text");
    }
    Some(text)
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_numeric()) && !name.contains('.')
}

fn package(arguments: &mut Arguments) -> Option<Spanned<Vec<String>>> {
    let words = arguments.many(Arguments::any_word);
    let span: Span = words.first()?.span.to(words.last()?.span);
    let value: Vec<String> = words.iter().flat_map(|word| word.value.split('.')).map(String::from).collect();
    if !value.iter().all(|part| is_identifier(part)) {
        arguments.problems.error(span, "each part of a package must start with a letter or `_`");
    }
    Some(Spanned { value, span })
}

fn type_name(arguments: &mut Arguments) -> Option<Name> {
    let name = arguments.any_word()?;
    if !is_identifier(&name.value) {
        let error =
            arguments.problems.error(name.span, "a class name starts with a letter or `_`, and has no `.`");
        error.help("for a package, use @Package");
    }
    Some(name)
}

fn output_file(arguments: &mut Arguments) -> Option<Name> {
    let file = arguments.text()?;
    let path = Path::new(&file.value);
    let stays_inside = path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    if !stays_inside || path.file_name().is_none() {
        let error =
            arguments.problems.error(file.span, "@OutputFile must name a file inside the working directory");
        error.help("use a relative path without `..`; `-o` can write anywhere");
    }
    Some(file)
}

fn conflicts(arguments: &mut Arguments) -> Option<Name> {
    let mut way = arguments.word()?;
    way.value.make_ascii_lowercase();
    if way.value != "yacc" {
        arguments.problems.error(way.span, "the only way to settle conflicts is `@Conflicts yacc`");
    }
    Some(way)
}

fn method(arguments: &mut Arguments) -> Option<Spanned<MethodName>> {
    let Name { value: written, span } = arguments.word()?;
    let value = match written.to_ascii_lowercase().as_str() {
        "predictive" => MethodName::Predictive,
        "lr" => MethodName::Lr,
        "finite" => MethodName::Finite,
        "general" => MethodName::General,
        _ => {
            let error = arguments.problems.error(span, format!("unknown method `{written}`"));
            error.help("the methods are `predictive`, `lr`, `finite` and `general`");
            return None;
        }
    };
    Some(Spanned { value, span })
}
