//! The `toml` crate with `DeTable`, which borrows from the text. Every other way in starts by building one.

fn main() {
    cfg5_peers::bench(|text| toml::de::DeTable::parse(text).ok(), |_| 0);
}
