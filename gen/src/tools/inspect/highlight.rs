//! Colours for a grammar, from the reader that compiles it.

use std::ops::Range;

use pest::Parser;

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

fn colours(whole: Rule, text: &str) -> Vec<(Range<usize>, &'static str)> {
    // The compiler sees the lines of a text whose ends are all CR, so a comment must end with its line here too.
    let source = Source::new("".as_ref(), text.as_bytes());
    let text = if source.text.len() == text.len() { &source.text } else { text };
    let Ok(nodes) = Metalanguage::parse(whole, text) else { return Vec::new() };
    let (mut spans, mut end, mut regulation_end) = (Vec::new(), 0, 0);
    for node in nodes.flatten() {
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
            Rule::nonterminal => "nonterminal",
            Rule::dollar_name | Rule::field_name => "label",
            Rule::annotation_name | Rule::macro_keyword => "annotation",
            Rule::double_quoted | Rule::single_quoted | Rule::unclosed_string => "string",
            Rule::word | Rule::escaped | Rule::character => "terminal",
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
