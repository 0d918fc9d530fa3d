//! Random damage to a text.

/// `text` with up to three short stretches replaced by `pieces`.
pub fn mutate(text: &str, pieces: &[&str], random: &mut fastrand::Rng) -> String {
    let mut text = text.to_owned();
    for _ in 0..random.usize(1..4) {
        let boundary = |at: usize| (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap();
        let start = boundary(random.usize(..=text.len()));
        text.replace_range(start..boundary(start + random.usize(..4)), random.choice(pieces).unwrap());
    }
    text
}
