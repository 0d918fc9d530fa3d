//! Mutates a source by whole words and lines. Most changes of a byte get no further than a syntax error.

use fastrand::Rng;

const WORDS: [&str; 10] =
    ["e ", "| ", "* ", "+ ", "? ", "a ", "(a | b) ", "<S> ", "@emit(\"x\") ", "@emit(fresh) "];
const LINES: [&str; 10] = [
    "@Method predictive\n",
    "@Method lr\n",
    "@Method general\n",
    "@Method finite\n",
    "@Conflicts yacc\n",
    "@Contextual\n",
    "@Bytes\n",
    "@Greedy a\n",
    "@Left a\n",
    "@EndOfFile a\n",
];

pub fn mutate(text: &[u8], target: &str, seed: u32) -> Vec<u8> {
    let mut random = Rng::with_seed(seed.into());
    let (separators, stock): (&[u8], _) = if random.u8(..4) == 0 { (b"\n", LINES) } else { (b" \n", WORDS) };
    let mut pieces = Vec::from_iter(text.split_inclusive(|byte| separators.contains(byte)));
    let Some(own) = random.choice(&pieces).copied() else { return Vec::new() };
    let takes_stock = target == "cfg5" && random.u8(..3) == 0;
    let new = if takes_stock { stock[random.usize(..stock.len())].as_bytes() } else { own };
    let at = random.usize(..pieces.len());
    match random.u8(..5) {
        0 => drop(pieces.remove(at)),
        1 | 2 => pieces[at] = new,
        _ => pieces.insert(at, new),
    }
    pieces.concat()
}
