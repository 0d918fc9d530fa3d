//! One test program, so that it is linked once.

mod api;
mod automata;
mod backing_up;
mod bmm;
mod cases;
mod command_line;
mod documentation;
mod example_inputs;
mod examples;
mod findings;
mod fixtures;
mod import;
mod interfaces;
mod languages;
mod layers;
mod library;
mod limits;
mod notation;
mod output_files;
mod properties;
mod robustness;
mod saved;
mod streaming;
