//! `gedit`: serves a page in which to write a grammar and watch it parse.

mod analysis;
mod api;
mod assets;
mod automata;
mod bytes;
mod document;
mod excerpt;
mod files;
mod history;
mod http;
mod lr;
mod marking;
mod moment;
mod offsets;
mod output;
mod readings;
mod record;
mod recovery;
mod refusal;
mod run;
mod trace;
mod tree;
mod tree_outline;

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::process::ExitCode;
use std::thread;

use cfg5_gex::cli::{Exit, arguments, complain};
use clap::Parser;

const AFTER_HELP: &str = "\
Examples:
  gedit                            start from the gallery
  gedit json.cfg5 data.json        edit a grammar, with an input
  gedit --no-open --port 8000      only print the address";

/// Write a cfg5 grammar and watch it parse, in the browser.
#[derive(Parser)]
#[command(name = "gedit", version, after_help = AFTER_HELP)]
struct Arguments {
    /// The grammar or .pda automaton to edit; saving creates it if it is missing
    grammar: Option<PathBuf>,
    /// An input to parse with it
    input: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 takes any that is free
    #[arg(long, value_name = "N", default_value_t = 0)]
    port: u16,
    /// Print the address without opening a browser
    #[arg(long)]
    no_open: bool,
}

fn main() -> ExitCode {
    let run = |arguments| serve(arguments).map_err(|error| complain(Exit::Usage, error));
    arguments().and_then(run).err().unwrap_or(Exit::Success).into()
}

fn serve(Arguments { grammar, input, port, no_open }: Arguments) -> io::Result<()> {
    let editor = api::Editor::new(grammar, input)?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .map_err(|error| io::Error::other(format!("cannot listen on port {port}: {error}")))?;
    let guard = http::Guard::new(listener.local_addr()?.port())?;
    let address = guard.address();
    drop(writeln!(io::stdout(), "{address}"));
    if !no_open {
        thread::spawn(move || {
            if let Err(error) = webbrowser::open(&address) {
                drop(writeln!(io::stderr(), "cannot start a browser ({error}); open the address above"));
            }
        });
    }
    thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            let (guard, editor) = (&guard, &editor);
            // If no thread can be had, the connection closes and the page says so.
            drop(thread::Builder::new().spawn_scoped(scope, move || http::answer(&stream, guard, editor)));
        }
    });
    Ok(())
}
