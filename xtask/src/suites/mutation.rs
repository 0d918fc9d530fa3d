//! Small changes to real files.

use std::fs;
use std::ops::Range;

use anyhow::{Result, ensure};
use fastrand::Rng;
use regex::bytes::Regex;

use super::job::{Case, Verdict};

/// One change tells as much in a small file as in a large one.
const LARGEST: usize = 12_000;

pub struct Original {
    pub text: Vec<u8>,
    tokens: Vec<Range<usize>>,
}

/// The small ones of the accepted files, cut up by the pattern `token`.
pub fn originals(cases: &[Case], token: &str) -> Result<Vec<Original>> {
    let (token, mut originals) = (Regex::new(token)?, Vec::new());
    for case in cases.iter().filter(|case| case.verdict == Verdict::Accept) {
        let text = fs::read(&case.path)?;
        if text.len() <= LARGEST && token.is_match(&text) {
            originals
                .push(Original { tokens: token.find_iter(&text).map(|found| found.range()).collect(), text });
        }
    }
    ensure!(!originals.is_empty(), "no file to mutate");
    Ok(originals)
}

pub fn pick<'a, T>(items: &'a [T], random: &mut Rng) -> &'a T {
    &items[random.u32(..items.len() as u32) as usize]
}

/// One of the words of `list`.
pub fn word<'a>(list: &'a str, random: &mut Rng) -> &'a str {
    pick::<&str>(&list.split(' ').collect::<Vec<_>>(), random)
}

/// Up to `most` of the words of `list`, run together.
pub fn words(list: &str, most: u32, random: &mut Rng) -> String {
    (0..random.u32(..=most)).map(|_| word(list, random)).collect()
}

impl Original {
    pub fn with(&self, range: Range<usize>, new: impl AsRef<[u8]>) -> Vec<u8> {
        [&self.text[..range.start], new.as_ref(), &self.text[range.end..]].concat()
    }

    /// A token that is `wanted`, or any if none is.
    pub fn token(&self, random: &mut Rng, wanted: impl Fn(&[u8]) -> bool) -> Range<usize> {
        let tokens: Vec<_> =
            self.tokens.iter().filter(|&token| wanted(&self.text[token.clone()])).cloned().collect();
        pick(if tokens.is_empty() { &self.tokens } else { &tokens }, random).clone()
    }

    /// Drops or doubles a token, or puts `new` or another token before it or in its place.
    pub fn change_token(&self, new: &str, random: &mut Rng) -> Vec<u8> {
        let [token, other] = [(); 2].map(|()| pick(&self.tokens, random).clone());
        let before = token.start..token.start;
        match random.u32(..5) {
            0 => self.with(token, ""),
            1 => self.with(before, &self.text[token]),
            2 => self.with(token, &self.text[other]),
            3 => self.with(before, new),
            _ => self.with(token, new),
        }
    }

    /// Drops, adds or replaces a byte of a token. Half of the new ones are from `likely`.
    pub fn change_byte(&self, likely: &[u8], random: &mut Rng) -> Vec<u8> {
        let token = pick(&self.tokens, random);
        let at = token.start + random.u32(..token.len() as u32) as usize;
        let byte = if random.bool() { *pick(likely, random) } else { random.u8(1..) };
        match random.u32(..3) {
            0 => self.with(at..at + 1, []),
            1 => self.with(at..at, [byte]),
            _ => self.with(at..at + 1, [byte]),
        }
    }
}
