//! The scanner against one that tries each pattern in turn with the `regex` crate.

use cfg5_gex::{Listener, Stop, Token};
use fastrand::Rng;
use regex::Regex;

fn pattern(random: &mut Rng, depth: u32, may_be_lazy: bool) -> String {
    let inner = |random: &mut Rng| pattern(random, depth - 1, may_be_lazy);
    match if depth == 0 { 0 } else { random.u32(..7) } {
        0 | 1 => random.choice(["a", "b", "c", "é", "ab", "[ab]", "[^a]", ".", "(?i:A)"]).unwrap().into(),
        2 | 3 => inner(random) + &inner(random),
        4 => format!("({}|{})", inner(random), inner(random)),
        _ => {
            let quantifier = random.choice(["*", "+", "?", "{1,2}"]).unwrap();
            format!("({}){quantifier}{}", inner(random), if may_be_lazy && random.bool() { "?" } else { "" })
        }
    }
}

struct Naive {
    name: String,
    is_lazy: bool,
    regex: Regex,
}

impl Naive {
    fn new(name: String, pattern: &str) -> Self {
        let is_lazy = ["*?", "+?", "??", "}?"].iter().any(|lazy| pattern.contains(lazy));
        Self {
            name,
            is_lazy,
            regex: Regex::new(&format!("^(?:{pattern}){}", if is_lazy { "" } else { "$" })).unwrap(),
        }
    }

    fn length(&self, text: &str) -> usize {
        match self.is_lazy {
            true => self.regex.find(text).map_or(0, |found| found.end()),
            false => (1..=text.len())
                .rfind(|&end| text.get(..end).is_some_and(|start| self.regex.is_match(start)))
                .unwrap_or(0),
        }
    }
}

type Scan = (Vec<(String, String)>, Option<usize>);

/// The tokens, and the offset of the lexical error after them.
fn scan(ignored: &[Naive], terminals: &[Naive], input: &str) -> Scan {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while at < input.len() {
        if let Some(length) =
            ignored.iter().map(|naive| naive.length(&input[at..])).find(|&length| length > 0)
        {
            at += length;
            continue;
        }
        let lengths = terminals.iter().rev().map(|naive| (naive, naive.length(&input[at..])));
        match lengths.max_by_key(|&(_, length)| length).unwrap() {
            (_, 0) => return (tokens, Some(at)),
            (naive, length) => tokens.push((naive.name.clone(), input[at..at + length].into())),
        }
        at += tokens.last().unwrap().1.len();
    }
    (tokens, None)
}

struct Tokens(Vec<(String, String)>);

impl Listener for Tokens {
    fn token(&mut self, token: Token) -> Result<(), Stop> {
        self.0.push((token.terminal().into(), token.text().into()));
        Ok(())
    }
}

#[test]
fn agrees_with_a_naive_scanner() {
    let (mut compared, mut tokens_seen) = (0, 0);
    for seed in 0..700 {
        let random = &mut Rng::with_seed(seed);
        let any = |random: &mut Rng| {
            let may_be_lazy = random.u8(..3) == 0;
            pattern(random, 3, may_be_lazy)
        };
        let ignored: Vec<_> = (0..random.usize(..3))
            .map(|_| format!("{}{}", random.choice(["c", "bc", ""]).unwrap(), any(random)))
            .collect();
        let mut lexemes: Vec<_> = (0..random.usize(1..4)).map(|_| any(random)).collect();
        if seed % 3 == 0 {
            lexemes.truncate(random.usize(..2));
            lexemes.push(random.choice(["[a-c]+", "[ab][a-cA]*", "[a-cé]+"]).unwrap().into());
        }
        let literals = random.choose_multiple(["a", "ab", "bé", "aab", "cc"], 2);

        let mut terminals: Vec<_> =
            literals.iter().map(|text| Naive::new(format!("\"{text}\""), text)).collect();
        terminals.extend(
            lexemes.iter().enumerate().map(|(index, pattern)| Naive::new(format!("L{index}"), pattern)),
        );
        let mut text: String = ignored.iter().map(|pattern| format!("@Ignore \"{pattern}\"\n")).collect();
        text.extend(
            lexemes.iter().enumerate().map(|(index, pattern)| format!("@Lex L{index} \"{pattern}\"\n")),
        );
        text += &format!(
            "<S> -> ({})*",
            terminals.iter().map(|naive| &*naive.name).collect::<Vec<_>>().join(" | ")
        );

        let compiled = cfg5_gen::compile_str("random.cfg5", &text);
        assert_eq!(compiled.is_err(), terminals.iter().any(|naive| naive.regex.is_match("")), "{text}");
        let Ok(grammar) = compiled.map(|compiled| compiled.to_grammar()) else { continue };
        let ignored: Vec<_> = ignored.iter().map(|pattern| Naive::new(String::new(), pattern)).collect();
        for round in 0..60 {
            let input: String = (0..random.usize(..12) * if round % 4 == 0 { 4 } else { 1 })
                .map(|_| random.choice("aaabbcéA\n".chars().collect::<Vec<_>>()).unwrap())
                .collect();
            let mut tokens = Tokens(Vec::new());
            let error = grammar.parse(&input, &mut tokens).err().map(|error| error.offset());
            tokens_seen += tokens.0.len();
            assert_eq!((tokens.0, error), scan(&ignored, &terminals, &input), "{input:?} with\n{text}");
        }
        compared += 1;
    }
    assert!(compared > 250 && tokens_seen > 20_000, "{compared} grammars, {tokens_seen} tokens");
}

/// Long runs, on which patterns fail far beyond their last match. Streaming cuts them at many places.
#[test]
fn agrees_with_a_naive_scanner_where_it_backs_up_far() {
    let patterns = ["a*b", "(aa)*c", "(aaa)+d", "a(ab)*c", "[ab]*d", "b[^c]*cc", "(a|b)a*bd"];
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let mut chosen = random.choose_multiple(patterns, 3);
        chosen.push("[a-d]");
        let mut text = String::from(if seed % 2 == 0 { "@Contextual\n" } else { "" });
        text.extend(
            chosen.iter().enumerate().map(|(index, pattern)| format!("@Lex L{index} \"{pattern}\"\n")),
        );
        let grammar =
            cfg5_gen::compile_str("far.cfg5", &(text + "<S> -> (L0 | L1 | L2 | L3)*")).unwrap().to_grammar();
        // For these patterns the first match is the longest.
        let naive = |(index, pattern): (usize, &&str)| Naive {
            name: format!("L{index}"),
            is_lazy: true,
            regex: Regex::new(&format!("^(?:{pattern})")).unwrap(),
        };
        let terminals = Vec::from_iter(chosen.iter().enumerate().map(naive));
        let piece = |_| {
            let unit = random.choice(["a", "a", "ab", "b"]).unwrap();
            unit.repeat(random.usize(..300)) + random.choice(["b", "c", "d", "cc", ""]).unwrap()
        };
        let input: String = (0..20).map(piece).collect();
        let mut tokens = Tokens(Vec::new());
        grammar.parse_reader(input.as_bytes(), &mut tokens).unwrap();
        assert_eq!(tokens.0, scan(&[], &terminals, &input).0, "seed {seed}");
    }
}
