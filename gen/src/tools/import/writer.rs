//! The annotations and rules of the imported grammar.

use std::collections::{BTreeMap, BTreeSet};

use super::levels::{Levels, RuleLevel};
use super::settling::{Method, Settling};
use super::spelling::{Spellings, unique, word};
use super::yacc::{Alternative, Fixity, Part, Symbol, Yacc};
use crate::support::source::{Source, Span};

const WIDTH: usize = 110;

pub struct Writer<'a> {
    source: &'a Source,
    yacc: &'a Yacc,
    settling: &'a Settling,
    levels: Levels<'a>,
    spellings: Spellings,
    /// A line for each alternative.
    rules: Vec<String>,
    first_left: Option<String>,
    last_left: Option<String>,
    funcs: Vec<String>,
    func_names: BTreeSet<String>,
    /// How many actions each nonterminal has had.
    action_counts: BTreeMap<&'a Symbol, usize>,
    midrule_count: usize,
    /// The name of the level for rules that have none, once one needs it.
    no_level: Option<String>,
}

/// The right side of a rule.
#[derive(Default)]
struct Body {
    parts: Vec<String>,
    /// The line of each action's code.
    code_lines: Vec<String>,
}

pub fn line_of(source: &Source, span: Span) -> usize {
    source.lines_around(span.start..span.start).1
}

impl<'a> Writer<'a> {
    pub fn new(source: &'a Source, yacc: &'a Yacc, settling: &'a Settling, spellings: Spellings) -> Self {
        let mut writer = Self {
            source,
            yacc,
            settling,
            levels: Levels::new(yacc),
            spellings,
            rules: Vec::new(),
            first_left: None,
            last_left: None,
            funcs: Vec::new(),
            func_names: BTreeSet::new(),
            action_counts: BTreeMap::new(),
            midrule_count: 0,
            no_level: None,
        };
        for alternative in &yacc.alternatives {
            writer.add_alternative(alternative);
        }
        writer
    }

    /// Comments on what the reader of the grammar did not write.
    pub fn explanations(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if !self.funcs.is_empty() {
            lines.push("# Each action is a func; a comment gives the line of its code.".into());
        }
        if self.midrule_count > 0 {
            lines.push(
                "# Mid-rule code that takes part in a conflict has a rule of its own, as in bison.".into(),
            );
        }
        if let Some(name) = &self.no_level {
            lines.push(format!(
                "# {name} is for the rules that have no precedence in bison, so a shift wins."
            ));
        }
        lines
    }

    pub fn sections(self) -> [Vec<String>; 4] {
        [self.annotations(), self.spellings.declarations, func_lines(&self.funcs), self.rules]
    }

    fn annotations(&self) -> Vec<String> {
        let mut lines: Vec<String> = match self.settling.method {
            Method::Lr => vec!["@Method lr".into()],
            Method::LrWithDefaults => vec!["@Method lr".into(), "@Conflicts yacc".into()],
            Method::General => vec!["@Method general".into()],
        };
        let start = self.spellings.of(&self.yacc.starts[0].value);
        if self.first_left.as_deref() != Some(start) {
            lines.push(format!("@Main {start}"));
        }
        let mut blanks = String::new();
        for (blank, written) in [(' ', " "), ('\t', "\\t"), ('\r', "\\r"), ('\n', "\\n")] {
            if !self.spellings.texts.iter().any(|text| text.starts_with(blank)) {
                blanks += written;
            }
        }
        if !blanks.is_empty() {
            lines.push(format!("@Ignore \"[{blanks}]+\""));
        }
        if self.settling.method != Method::General {
            lines.extend(self.level_lines());
        }
        lines
    }

    fn level_lines(&self) -> Vec<String> {
        let mut lines = Vec::from_iter(self.no_level.iter().map(|name| format!("@Right {name}")));
        for (fixity, tokens) in self.yacc.levels.iter().filter(|level| !level.1.is_empty()) {
            let annotation = match fixity {
                Fixity::Left => "Left",
                Fixity::Right | Fixity::Undeclared => "Right",
                Fixity::NonAssoc => "NonAssoc",
            };
            let names = Vec::from_iter(tokens.iter().map(|token| self.spellings.of(&token.value)));
            lines.push(format!("@{annotation} {}", names.join(" ")));
        }
        lines
    }

    fn add_alternative(&mut self, alternative: &'a Alternative) {
        let left = &alternative.left.value;
        let mut body = Body::default();
        for part in &alternative.body {
            match &part.value {
                Part::Symbol(symbol) => body.parts.push(self.spellings.of(symbol).into()),
                code if self.settling.midrules.contains(&part.span) => {
                    let mut own_body = Body::default();
                    if let Part::Action = code {
                        self.add_call(left, part.span, &mut own_body);
                    }
                    body.parts.push(self.add_midrule(own_body));
                }
                Part::Action => self.add_call(left, part.span, &mut body),
                Part::Predicate => {}
            }
        }
        let level = self.level_name(alternative);
        self.add_line(self.spellings.of(left).into(), body, level);
    }

    fn add_call(&mut self, left: &'a Symbol, span: Span, body: &mut Body) {
        let count = self.action_counts.entry(left).or_default();
        *count += 1;
        let func = unique(&mut [&mut self.func_names], &format!("{}_{count}", word(left.text())));
        body.parts.push(format!("${func}"));
        body.code_lines.push(line_of(self.source, span).to_string());
        self.funcs.push(func);
    }

    /// It comes just before the alternative that uses it, since the earlier rule wins a conflict.
    fn add_midrule(&mut self, body: Body) -> String {
        self.midrule_count += 1;
        let name = self.spellings.new_nonterminal(&format!("midrule_{}", self.midrule_count));
        self.add_line(name.clone(), body, None);
        name
    }

    /// What its `@prec` names, if it needs one.
    fn level_name(&mut self, alternative: &'a Alternative) -> Option<String> {
        if self.settling.method == Method::General {
            return None;
        }
        match self.levels.of(alternative) {
            RuleLevel::Default(_) => None,
            RuleLevel::Named(token, _) => Some(self.spellings.of(token).into()),
            RuleLevel::Withheld => {
                Some(self.no_level.get_or_insert_with(|| self.spellings.new_word("no_level")).clone())
            }
        }
    }

    fn add_line(&mut self, left: String, Body { mut parts, code_lines }: Body, level: Option<String>) {
        if parts.len() == code_lines.len() {
            parts.insert(0, "e".into());
        }
        parts.extend(level.map(|name| format!("@prec({name})")));
        let goes_on = self.last_left.as_ref() == Some(&left);
        if !goes_on && !self.rules.is_empty() {
            self.rules.push(String::new());
        }
        let mut line = if goes_on { " ".repeat(left.len()) + "  | " } else { format!("{left} -> ") };
        line += &parts.join(" ");
        if !code_lines.is_empty() {
            line += &format!("  # line {}", code_lines.join(", "));
        }
        self.rules.push(line);
        self.first_left.get_or_insert_with(|| left.clone());
        self.last_left = Some(left);
    }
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
