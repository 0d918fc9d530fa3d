//! What the runtime asks of a language interface.

use crate::parser::machine::Machine;

/// Only says whether the input is in the language.
pub const TASK_CHECK: usize = 0;
/// Runs the actions.
pub const TASK_PARSE: usize = 1;
/// Runs the actions, and builds the tree.
pub const TASK_TREE: usize = 2;
/// Prints what the command line asks for. The runtime then keeps the stacks itself.
pub const TASK_PRINT: usize = 3;

/// The user's side of a parse: the stacks, the funcs and the translation.
pub trait Host {
    /// One of the `TASK_` constants. It stays the same during a parse.
    fn task(&self) -> usize;

    /// Adds a token of the input to the back of a stack.
    fn push_token(&mut self, stack: usize, terminal: usize, start: usize, end: usize);

    /// Adds a copy of `text` to the back of a stack.
    fn push_text(&mut self, stack: usize, text: &[u8]);

    /// Appends the text of the entry that a `PART_` of this kind reads. False if the stack is empty.
    fn read_stack(&mut self, stack: usize, kind: usize, text: &mut Vec<u8>) -> bool;

    /// Calls a func. False if that stops the parse.
    fn call(&mut self, func: usize) -> bool;

    /// Takes a piece of the translation. False if that stops the parse.
    fn write(&mut self, text: &[u8]) -> bool;

    /// Why `call` or `write` returned false.
    fn stop_reason(&self) -> Vec<u8>;

    /// Runs the direct code on the whole input. False if it bails.
    fn parse_directly(&mut self, machine: &mut Machine) -> bool;

    /// Runs one of the direct code's `rounds` on a window that does not slide. Returns where it ends, or `NONE`.
    fn parse_round(&mut self, machine: &mut Machine, window: &[u8], function: usize, at: usize) -> usize;
}

pub const IO_FINE: usize = 0;
pub const IO_UNREADABLE: usize = 1;
pub const IO_UNWRITABLE: usize = 2;
/// Standard output is a pipe whose reader has gone.
pub const IO_CLOSED: usize = 3;
/// There is no memory for the window.
pub const IO_NO_MEMORY: usize = 4;

/// The arguments, the input and the standard streams of a program. It holds a window of the input.
pub trait System {
    /// How many arguments follow the program's name.
    fn argument_count(&self) -> usize;

    /// An argument, in UTF-8.
    fn argument(&self, index: usize) -> Vec<u8>;

    /// Opens the file that an argument names, or standard input for `NONE`.
    fn open(&mut self, index: usize);

    /// Whether the input can be read twice, and never makes a reader wait.
    fn is_file(&self) -> bool;

    /// Empties the window of a file, and goes back to where the input began.
    fn rewind(&mut self);

    fn window(&self) -> &[u8];

    /// Replaces the window, once the input has ended.
    fn set_window(&mut self, bytes: Vec<u8>);

    /// Whether the input goes on beyond the window. After any failure it does not.
    fn has_more(&self) -> bool;

    /// Drops bytes from the start of the window, and appends at least `wanted` unless the input ends first.
    fn read(&mut self, dropped: usize, wanted: usize);

    /// Drops bytes from the start of the window, and appends those that have arrived, or waits for some.
    fn read_available(&mut self, dropped: usize);

    /// For direct code: drops at most `limit` bytes, and reads at least as many. Returns how many it dropped.
    fn shift(&mut self, limit: usize) -> usize;

    /// Writes to standard output, and flushes it.
    fn print(&mut self, text: &[u8]);

    /// Writes to standard error.
    fn complain(&mut self, text: &[u8]);

    /// One of the `IO_` constants: the first thing that went wrong.
    fn failure(&self) -> usize;

    /// What the operating system said of that.
    fn failure_reason(&self) -> Vec<u8>;

    /// Runs the direct code on the window, which it slides. False if it bails.
    fn stream_directly(&mut self, machine: &mut Machine) -> bool;
}
