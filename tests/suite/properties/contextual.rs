//! The contextual scanner against a naive one: the `regex` crate, asked about each terminal that can come next.

use cfg5_gex::{Grammar, Listener, Stop, Token};
use cfg5_tests::in_parallel;
use fastrand::Rng;
use regex::Regex;

/// Texts that overlap. Those in quotes are literals.
const TERMINALS: &[&str] = &["\"x\"", "\"xy\"", "\">\"", "\">>\"", "[xy]+", "x[ >]*y", "[^x]+", " +", "y+>?"];

struct Naive {
    /// The grammar with the letters as its terminals, by the general method.
    letters: Grammar,
    /// In order of priority: the letter, its pattern, and whether it is verbatim.
    terminals: Vec<(char, Regex, bool)>,
}

impl Naive {
    fn tokens(&self, mut text: &str) -> Option<String> {
        let (mut word, mut tokens) = (String::new(), String::new());
        loop {
            let can_come = |letter: char| {
                self.letters
                    .check(format!("{word}{letter}"))
                    .err()
                    .is_none_or(|error| error.offset() > word.len())
            };
            let terminals: Vec<_> = self.terminals.iter().filter(|terminal| can_come(terminal.0)).collect();
            if !terminals.iter().any(|terminal| terminal.2) {
                text = text.trim_start_matches(' ');
            }
            if text.is_empty() {
                return self.letters.check(&word).is_ok().then_some(tokens);
            }
            let longest = |&&(letter, ref regex, _): &&(char, Regex, bool)| {
                let length = (1..=text.len()).rfind(|&length| regex.is_match(&text[..length]))?;
                let is_in_word = regex.as_str() == "^(?:xy)$" && text[length..].starts_with(['x', 'y']);
                (!is_in_word).then_some((length, letter))
            };
            let (length, letter) = terminals.iter().rev().filter_map(longest).max_by_key(|found| found.0)?;
            word.push(letter);
            tokens += &format!("{letter}{length} ");
            text = &text[length..];
        }
    }
}

struct Tokens(String);

impl Listener for Tokens {
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        self.0 += &format!("{}{} ", token.terminal(), token.span().len());
        Ok(())
    }
}

#[test]
fn only_the_terminals_that_can_come_compete() {
    let inputs = super::words("xy> ", 5);
    let counts = in_parallel(&Vec::from_iter(0..1000), |&seed| {
        let random = &mut Rng::with_seed(seed);
        let rules = format!("@Stack K\n@Func f g\n{}", super::waiting::rules(random, 0));
        let mut chosen: Vec<_> = "abc".chars().zip(random.choose_multiple(TERMINALS, 3)).collect();
        chosen.sort_by_key(|(_, text)| !text.starts_with('"'));
        let (mut text, mut terminals) = (String::from("@Contextual\n@Ignore \" \"\n"), Vec::new());
        for (letter, written) in chosen {
            let (pattern, is_verbatim) = (written.trim_matches('"'), random.u8(..4) == 0);
            text += &format!(
                "@{} {letter} \"{pattern}\"\n",
                if written.starts_with('"') { "Name" } else { "Lex" }
            );
            text += &if is_verbatim { format!("@Verbatim {letter}\n") } else { String::new() };
            terminals.push((letter, Regex::new(&format!("^(?:{pattern})$")).unwrap(), is_verbatim));
        }
        let compile = |text: String| Some(cfg5_gen::compile_str("random.cfg5", &text).ok()?.to_grammar());
        let parsers = ["predictive", "lr"].map(|method| compile(format!("@Method {method}\n{text}{rules}")));
        parsers[1].as_ref()?;
        let naive = Naive { letters: compile(format!("@Method general\n{rules}"))?, terminals };
        let is_accepted = |input: &&String| {
            let expected = naive.tokens(input);
            for parser in parsers.iter().flatten() {
                let mut tokens = Tokens(String::new());
                assert_eq!(
                    parser.parse(input, &mut tokens).ok().map(|()| tokens.0),
                    expected,
                    "{input:?} with\n{text}{rules}"
                );
            }
            expected.is_some()
        };
        Some(inputs.iter().skip(seed as usize % 3).step_by(3).filter(is_accepted).count())
    });
    let accepted: usize = counts.iter().flatten().sum();
    assert!(accepted > 3000, "{accepted} inputs");
}
