//! One test program, so that it is linked once.

mod api;
mod automata;
mod backing_up;
mod bmm;
mod cases;
mod command_line;
mod documentation;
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
mod own_names;
mod pipes;
mod properties;
mod robustness;
mod saved;
mod setup;
mod streaming;
mod yacc_cases;
