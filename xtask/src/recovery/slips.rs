//! Slips in real files: a token dropped, replaced or put in.

use std::ops::Range;

use fastrand::Rng;

use crate::suites::mutation::pick;

/// The least number of tokens from one slip to the next.
const APART: usize = 50;
/// Leaves room for three slips.
pub const LEAST_TOKENS: usize = 4 * APART;
/// In some files next to no slip is an error.
const TRIES: usize = 100;

pub struct Original {
    pub name: String,
    pub text: String,
    pub tokens: Vec<Range<usize>>,
}

pub struct Slip {
    token: usize,
    /// These bytes of the original become `new`.
    pub span: Range<usize>,
    new: String,
    pub description: String,
}

impl Original {
    /// `count` slips in order, which are wrong each alone and all together.
    pub fn slips(&self, count: usize, is_valid: fn(&str) -> bool, random: &mut Rng) -> Option<Vec<Slip>> {
        let mut slips = Vec::<Slip>::new();
        for _ in 0..TRIES {
            let token = random.u32(..self.tokens.len() as u32) as usize;
            if slips.iter().any(|slip| slip.token.abs_diff(token) < APART) || self.follows_comment(token) {
                continue;
            }
            let slip = [self.slip(token, random)];
            if !is_valid(&self.with(&slip)) {
                slips.extend(slip);
            }
            if slips.len() == count {
                slips.sort_by_key(|slip| slip.token);
                return (count == 1 || !is_valid(&self.with(&slips))).then_some(slips);
            }
        }
        None
    }

    pub fn with(&self, slips: &[Slip]) -> String {
        let mut text = self.text.clone();
        slips.iter().rev().for_each(|slip| text.replace_range(slip.span.clone(), &slip.new));
        text
    }

    /// Where a line break is a token, a slip there would put text into the comment.
    fn follows_comment(&self, token: usize) -> bool {
        let start = token.checked_sub(1).map_or(0, |previous| self.tokens[previous].end);
        let gap = &self.text[start..self.tokens[token].start];
        gap.rsplit('\n').next().is_some_and(|line| !line.trim().is_empty())
    }

    fn slip(&self, token: usize, random: &mut Rng) -> Slip {
        let Range { start, end } = self.tokens[token];
        let (old, other) = (&self.text[start..end], &self.text[pick(&self.tokens, random).clone()]);
        let is_solid = |character: char| !character.is_whitespace();
        let touches_left = self.text[..start].ends_with(is_solid);
        // The rest of the line moves up, so that its indentation stays.
        let blanks = self.text[end..].bytes().take_while(|&byte| byte == b' ' && !touches_left).count();
        let (span, new, description) = match random.u32(..3) {
            0 => (start..end + blanks, "", format!("dropped {old:?}")),
            1 => (start..end, other, format!("replaced {old:?} by {other:?}")),
            _ => (start..start, other, format!("put in {other:?} before {old:?}")),
        };
        // Spaces keep tokens from running together.
        let touches_right = self.text[span.end..].starts_with(is_solid);
        let space = |is_needed| if is_needed { " " } else { "" };
        let new = match new {
            "" => space(touches_left && touches_right).into(),
            _ => [space(touches_left), new, space(touches_right && new.ends_with(is_solid))].concat(),
        };
        Slip { token, span, new, description }
    }
}
