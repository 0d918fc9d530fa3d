//! One test program, so that it is linked once.

mod automata;
mod bmm;
mod cases;
mod command_line;
mod documentation;
mod examples;
mod import;
mod interfaces;
mod languages;
mod library;
mod properties;
mod robustness;
