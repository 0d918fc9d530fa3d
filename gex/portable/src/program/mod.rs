//! The program that `--main` adds.

pub mod all_errors;
pub mod attempts;
pub mod checkpoints;
pub mod command_line;
pub mod options;
pub mod printer;
pub mod rounds;
pub mod starts;
pub mod stream;
pub mod window_end;
