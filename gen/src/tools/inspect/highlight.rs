//! Colours for a grammar, from the reader that compiles it.

use std::ops::Range;

use pest::Parser;
use pest::iterators::Pair;
use rustc_hash::FxHashSet;

use crate::front_end::syntax::reader::{Metalanguage, Rule};
use crate::support::source::Source;

/// The tokens and comments of `text` in order, each with its kind.
pub fn highlight(text: &str) -> Vec<(Range<usize>, &'static str)> {
    colours(Rule::file, text)
}

/// The same for a `.pda` file.
pub fn highlight_automaton(text: &str) -> Vec<(Range<usize>, &'static str)> {
    colours(Rule::automaton, text)
}

/// What the tokens so far say about the next one.
#[derive(Default)]
struct Context<'a> {
    /// Where the last macro's declaration ends, and where its name starts.
    macro_end: usize,
    macro_name: Option<usize>,
    parameters: FxHashSet<&'a str>,
    /// Where the last `@node(...)` ends.
    node_end: usize,
    /// For each open parenthesis, whether it holds the arguments of a macro.
    parentheses: Vec<bool>,
}

impl<'a> Context<'a> {
    fn follow(&mut self, node: &Pair<'a, Rule>) {
        let end = node.as_span().end();
        match node.as_rule() {
            Rule::rule | Rule::annotation => self.parentheses.clear(),
            Rule::macro_rule => {
                self.parentheses.clear();
                self.macro_end = end;
            }
            Rule::macro_head => {
                let mut words = node.clone().into_inner().filter(|part| part.as_rule() == Rule::word);
                self.macro_name = words.next().map(|name| name.as_span().start());
                self.parameters = words.map(|word| word.as_str()).collect();
            }
            Rule::output
                if node.as_str().get(..6).is_some_and(|name| name.eq_ignore_ascii_case("@node(")) =>
            {
                self.node_end = end;
            }
            Rule::open => self.parentheses.push(false),
            Rule::use_open => self.parentheses.push(true),
            Rule::close => drop(self.parentheses.pop()),
            _ => {}
        }
    }

    fn kind_of_word(&self, word: &Pair<'a, Rule>) -> &'static str {
        match word.as_span().start() {
            start if start < self.node_end => "node",
            start if Some(start) == self.macro_name => "annotation",
            start if start < self.macro_end && self.parameters.contains(word.as_str()) => "parameter",
            _ => "terminal",
        }
    }

    fn is_among_arguments(&self) -> bool {
        self.parentheses.last() == Some(&true)
    }
}

fn colours(whole: Rule, text: &str) -> Vec<(Range<usize>, &'static str)> {
    // The compiler sees the lines of a text whose ends are all CR, so a comment must end with its line here too.
    let source = Source::new("".as_ref(), text.as_bytes());
    let text = if source.text.len() == text.len() { &source.text } else { text };
    let Ok(nodes) = Metalanguage::parse(whole, text) else { return Vec::new() };
    let (mut spans, mut end, mut regulation_end) = (Vec::new(), 0, 0);
    let mut context = Context::default();
    for node in nodes.flatten() {
        context.follow(&node);
        let kind = match node.as_rule() {
            Rule::annotation
            | Rule::rule
            | Rule::transition
            | Rule::head
            | Rule::macro_rule
            | Rule::macro_head
            | Rule::field
            | Rule::output
            | Rule::read => continue,
            Rule::regulation => {
                regulation_end = node.as_span().end();
                continue;
            }
            Rule::use_open => "annotation",
            // The name within that.
            Rule::annotation_name if node.as_span().start() < end => continue,
            Rule::word if node.as_span().start() < regulation_end => "label",
            Rule::word => context.kind_of_word(&node),
            Rule::character if node.as_str() == "," && context.is_among_arguments() => "operator",
            Rule::nonterminal => "nonterminal",
            Rule::dollar_name | Rule::field_name => "label",
            Rule::annotation_name | Rule::macro_keyword => "annotation",
            Rule::double_quoted | Rule::single_quoted | Rule::unclosed_string => "string",
            Rule::escaped | Rule::character => "terminal",
            Rule::broken => "plain",
            _ => "operator",
        };
        let span = node.as_span().start()..node.as_span().end();
        // The reader drops only white space and comments.
        if text.get(end..span.start).is_some_and(|gap| !gap.trim().is_empty()) {
            spans.push((end..span.start, "comment"));
        }
        end = span.end;
        spans.push((span, kind));
    }
    spans
}
