//! The front end: reads a file with pest. It also warns of spellings that seldom mean what they say.

use cfg5_gex::internal::text::{character_name, listed, quoted};
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::builder::BodyBuilder;
use super::foreign;
use super::strings::with_article;
use super::{
    Annotation, Argument, Atom, Entry, Group, Macro, Name, Output, Quantifier, Regulation, Statement,
};
use crate::support::diagnostics::Problems;
use crate::support::source::{FileId, Source, Span, Spanned};

#[derive(pest_derive::Parser)]
#[grammar = "front_end/syntax/cfg5.pest"]
#[grammar = "front_end/syntax/pda.pest"]
pub struct Metalanguage;

pub(super) type Node<'a> = Pair<'a, Rule>;

pub fn read(file: FileId, text: &str, problems: &mut Problems) -> Vec<Statement> {
    let mut reader = Reader { file, text, problems };
    match Metalanguage::parse(Rule::file, text) {
        Ok(nodes) => nodes.filter_map(|node| reader.statement(node)).collect(),
        Err(_) => {
            reader.problems.error(Span::new(file, 0..0), "this file cannot be read as a grammar");
            vec![Statement::Broken(text.into())]
        }
    }
}

/// Whether `source` itself has the annotation, whatever it includes and whatever is wrong with it.
pub fn has_annotation(source: &Source, name: &str) -> bool {
    let statements = Metalanguage::parse(Rule::file, &source.text).into_iter().flatten();
    (statements.filter(|node| node.as_rule() == Rule::annotation))
        .filter_map(|node| node.into_inner().next())
        .any(|written| written.as_str()[1..].eq_ignore_ascii_case(name))
}

pub(super) struct Reader<'a> {
    pub file: FileId,
    pub text: &'a str,
    pub problems: &'a mut Problems,
}

impl Reader<'_> {
    pub fn span(&self, node: &Node) -> Span {
        Span::new(self.file, node.as_span().start()..node.as_span().end())
    }

    pub fn name(&self, node: &Node) -> Name {
        Name::without_sigils(node.as_str(), self.span(node))
    }

    fn statement(&mut self, node: Node) -> Option<Statement> {
        match node.as_rule() {
            Rule::annotation => self.annotation(node).map(Statement::Annotation),
            Rule::rule => self.rule(node).map(Statement::Rule),
            Rule::macro_rule => self.macro_rule(node).map(Statement::Macro),
            Rule::broken => {
                self.explain_broken(&node);
                Some(Statement::Broken(node.as_str().into()))
            }
            _ => None,
        }
    }

    pub fn annotation(&mut self, node: Node) -> Option<Annotation> {
        let mut nodes = node.into_inner();
        let name = self.name(&nodes.next()?);
        let arguments =
            nodes.map(|node| Spanned { span: self.span(&node), value: self.atom(&node) }).collect();
        Some(Annotation { name, arguments })
    }

    fn rule(&mut self, node: Node) -> Option<super::Rule> {
        let mut parts = node.into_inner();
        let head: Vec<_> = parts.next()?.into_inner().collect();
        let find = |kind| head.iter().find(|node| node.as_rule() == kind);
        Some(super::Rule {
            label: find(Rule::dollar_name).map(|node| self.name(node)),
            regulation: find(Rule::regulation).map(|node| self.regulation(node)),
            left: self.name(find(Rule::nonterminal)?),
            groups: self.body(self.span(find(Rule::arrow)?), parts.collect()),
        })
    }

    fn macro_rule(&mut self, node: Node) -> Option<Macro> {
        let mut parts = node.into_inner();
        let head: Vec<_> = parts.next()?.into_inner().collect();
        let mut words = head.iter().filter(|node| node.as_rule() == Rule::word).map(|node| self.name(node));
        let (name, parameters) = (words.next()?, words.collect());
        Some(Macro::new(name, parameters, self.body(self.span(head.last()?), parts.collect())))
    }

    fn regulation(&self, node: &Node) -> Regulation {
        let mut regulation = Regulation { span: self.span(node), fields: Default::default() };
        let fields = node.clone().into_inner().filter(|node| node.as_rule() == Rule::field);
        for (field, entries) in fields.zip(&mut regulation.fields) {
            for node in field.into_inner() {
                let Spanned { value: name, span } = self.name(&node);
                let value = match (node.as_rule(), entries.last_mut()) {
                    (Rule::nonterminal, _) => Entry::Context(name),
                    (Rule::dollar_name, _) => Entry::Program(name),
                    (Rule::word, _) => Entry::Matrix { label: name, optional: false },
                    (Rule::plus, Some(Spanned { value: Entry::Matrix { optional, .. }, .. })) => {
                        *optional = true;
                        continue;
                    }
                    _ => continue,
                };
                entries.push(Spanned { value, span });
            }
        }
        regulation
    }

    fn body(&mut self, arrow: Span, parts: Vec<Node>) -> Vec<Group> {
        self.warn_of_bare_operators(&parts);
        let mut body = BodyBuilder::new(arrow);
        let mut parts = parts.iter().peekable();
        while let Some(part) = parts.next() {
            let span = self.span(part);
            self.warn_of_misleading(part);
            match part.as_rule() {
                Rule::open => body.open(span),
                Rule::close => body.close(span, self.problems),
                Rule::bar => body.bar(span, self.problems),
                Rule::star => body.quantifier(Quantifier::Star, span, self.problems),
                Rule::plus => body.quantifier(Quantifier::Plus, span, self.problems),
                Rule::question_mark => body.quantifier(Quantifier::Optional, span, self.problems),
                Rule::push_arrow => match parts.next_if(|next| next.as_rule() == Rule::word) {
                    Some(stack) => body.push(span, self.name(stack), self.problems),
                    None => {
                        let error = self.problems.error(span, "`=>` needs the name of a stack after it");
                        error.help("for the text itself, write \"=>\"");
                        body.atom(Atom::Broken, span);
                    }
                },
                Rule::use_open => {
                    let name = Span { end: span.end - "(".len(), ..span };
                    body.open_use(Name::without_sigils(&self.text[name.range()], name), span);
                }
                Rule::character if part.as_str() == "," => body.comma(span, self.problems),
                Rule::field_name if body.ends_at(span) => body.field(self.name(part), self.problems),
                Rule::output => body.output(self.output(part), span),
                _ => body.atom(self.atom(part), span),
            }
        }
        body.finish(self.problems)
    }

    pub fn output(&mut self, node: &Node) -> Output {
        let mut output = Output { name: self.name(node), arguments: Vec::new() };
        for node in node.clone().into_inner() {
            self.warn_of_misleading(&node);
            let words: Vec<_> =
                node.clone().into_inner().filter(|inner| inner.as_rule() == Rule::word).collect();
            output.arguments.push(match (node.as_rule(), &words[..]) {
                (Rule::annotation_name, _) => {
                    output.name = self.name(&node);
                    continue;
                }
                (Rule::read, [how, stack]) => Argument::Read(self.name(how), self.name(stack)),
                (Rule::word, _) => Argument::Word(self.name(&node)),
                (Rule::double_quoted | Rule::single_quoted | Rule::escaped | Rule::character, _) => {
                    Argument::Text(Spanned { value: self.atom(&node), span: self.span(&node) })
                }
                _ => continue,
            });
        }
        output
    }

    pub fn atom(&mut self, node: &Node) -> Atom {
        let (text, span) = (node.as_str(), self.span(node));
        let unquoted = || text[1..text.len() - 1].to_owned();
        let (message, help) = match node.as_rule() {
            Rule::nonterminal => return Atom::Nonterminal(unquoted()),
            Rule::dollar_name => return Atom::Dollar(text[1..].into()),
            Rule::word => return Atom::word(text),
            Rule::double_quoted => return Atom::DoubleQuoted(unquoted()),
            Rule::single_quoted => return Atom::SingleQuoted(unquoted()),
            Rule::character | Rule::escaped | Rule::sign => {
                return text.chars().next_back().map_or(Atom::Broken, Atom::Character);
            }
            Rule::unclosed_string => (
                "this string is never closed".into(),
                "add a `\"`; for the character itself, write `\\\"`".into(),
            ),
            Rule::lone_backslash => (
                "a backslash needs a character after it".into(),
                "write `\\\\` for a backslash, \" \" for a space".into(),
            ),
            Rule::annotation_name | Rule::field_name
                if ["@prec", "@node"].iter().any(|name| text.eq_ignore_ascii_case(name)) =>
            {
                (
                    format!("`{text}` needs its argument in parentheses"),
                    format!("write `{}(Name)`", text.to_lowercase()),
                )
            }
            Rule::annotation_name | Rule::field_name if Output::is_name(&text[1..]) => (
                format!("`{text}` needs its arguments in parentheses, with commas between them"),
                match text.eq_ignore_ascii_case("@push") {
                    true => format!("write `{text}(Stack, \"text\", fresh)`"),
                    false => format!("write `{text}(\"text\", pop(Stack))`"),
                },
            ),
            Rule::field_name => (
                format!("`{text}` cannot stand here"),
                format!(
                    "a field follows its symbol with no space, a macro has `(` right after its name, and an annotation starts a line of its own; for the text itself, write \"{text}\""
                ),
            ),
            Rule::annotation_name => (
                format!("`{text}` cannot stand here"),
                format!("an annotation starts a line of its own; for the text itself, write \"{text}\""),
            ),
            Rule::arrow if foreign::is_skip_command(&self.text[span.end..]) => {
                ("`->` cannot stand in a body".into(), foreign::SKIPPING.into())
            }
            Rule::arrow => (
                "`->` cannot stand in a body".into(),
                "start each rule on a new line; for the text itself, write \"->\"".into(),
            ),
            _ => (format!("`{text}` cannot stand here"), format!("for the text itself, write \"{text}\"")),
        };
        self.problems.error(span, message).help(help);
        Atom::Broken
    }

    fn warn_of_misleading(&mut self, node: &Node) {
        let (text, span) = (node.as_str(), self.span(node));
        match (node.as_rule(), text) {
            (Rule::escaped, "\\n" | "\\r" | "\\t") => {
                let warning = self.problems.warning(span, format!("`{text}` is the letter {}", &text[1..]));
                warning.help(format!("for the control character, write \"{text}\""));
            }
            (Rule::single_quoted, "'\\n'" | "'\\r'" | "'\\t'" | "'\\\\'") => {
                let warning = self
                    .problems
                    .warning(span, format!("{text} is two characters: single quotes take no escapes"));
                warning.help(format!("write {}", text.replace('\'', "\"")));
            }
            (Rule::character, "'") if self.text[span.end..].starts_with(" '") => {
                let span = Span::new(self.file, span.start..span.end + 2);
                self.problems.warning(span, "this is two quote characters").help("for a space, write \" \"");
            }
            (Rule::character, _) => {
                if let Some(name) = text.chars().next().and_then(character_name) {
                    let warning = self.problems.warning(span, format!("this {name} is read as a terminal"));
                    warning.help("retype it in plain ASCII; if it is meant, put a backslash before it");
                }
            }
            _ => {}
        }
    }

    fn warn_of_bare_operators(&mut self, parts: &[Node]) {
        let is_operator =
            |node: &Node| node.as_rule() == Rule::character && "=<>!&:-^%~/".contains(node.as_str());
        let joined = |one: &Node, other: &Node| {
            is_operator(one) && is_operator(other) && one.as_span().end() == other.as_span().start()
        };
        for run in parts.chunk_by(joined).filter(|run| run.len() > 1) {
            let span = self.span(&run[0]).to(self.span(&run[run.len() - 1]));
            let text = &self.text[span.range()];
            self.problems
                .warning(span, format!("`{text}` is {} terminals of one character each", run.len()))
                .help(format!("for one terminal, write {}; to keep them apart, add a space", quoted(text)));
        }
    }

    /// Reads the line again as the head of a rule, to find where and how that fails.
    fn explain_broken(&mut self, node: &Node) {
        let (text, start) = (node.as_str(), node.as_span().start());
        let is_macro = Metalanguage::parse(Rule::macro_keyword, text).is_ok();
        let (at, expected) =
            match Metalanguage::parse(if is_macro { Rule::macro_head } else { Rule::head }, text)
                .err()
                .map(|e| (e.location, e.variant))
            {
                Some((InputLocation::Pos(at), ErrorVariant::ParsingError { positives, .. })) => {
                    (at, positives)
                }
                _ => (0, Vec::new()),
            };
        let found = text[at..].split(char::is_whitespace).next().unwrap_or_default();
        let found = &found[..found.char_indices().nth(20).map_or(found.len(), |(cut, _)| cut)];
        let mut expected: Vec<_> = expected.into_iter().filter_map(|kind| describe(kind, is_macro)).collect();
        expected.sort_unstable();
        expected.dedup();
        let expected = if at == 0 { "a rule or an annotation".into() } else { listed(&expected, "or") };
        let shown = match found.chars().next().map(character_name) {
            None => "the end of the line".into(),
            Some(Some(name)) => with_article(name),
            Some(None) => format!("`{found}`"),
        };
        let span = Span::new(self.file, start + at..start + at + found.len());
        let error = self.problems.error(span, format!("expected {expected}, found {shown}"));
        if is_macro {
            error.help("a macro is written `@Macro name(X, Y) -> body`");
            return;
        }
        if let Some(advice) = foreign::advice(text) {
            error.help(advice);
            return;
        }
        error.help(match at {
            0 if text.starts_with('|') => {
                "a line that starts with `|` continues a rule, and there is none before it"
            }
            0 if text.contains("->") => "the left side is a nonterminal, such as `<name>`",
            0 => "a rule is written `<name> -> body`, and goes on to the next line only inside parentheses, or if that line starts with `|`",
            _ if text.starts_with('$') => {
                "a labelled rule is written `$label: <A> -> body` or `$label, regulation: <A> -> body`"
            }
            _ => "a rule is written `<name> -> body`",
        });
    }
}

fn describe(kind: Rule, is_macro: bool) -> Option<&'static str> {
    Some(match kind {
        Rule::nonterminal => "a nonterminal",
        Rule::word if is_macro => "a name",
        Rule::dollar_name | Rule::word => "a label",
        Rule::arrow => "`->`",
        Rule::bar => "`|`",
        Rule::plus => "`+`",
        Rule::comma => "`,`",
        Rule::colon => "`:`",
        Rule::left_parenthesis => "`(`",
        Rule::right_parenthesis => "`)`",
        _ => return None,
    })
}
