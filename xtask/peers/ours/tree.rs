//! The program whose compilation is timed. It builds a tree with the parser whose file `PARSER` names.

mod parser {
    include!(env!("PARSER"));
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let input = std::fs::read(std::env::args().nth(1).ok_or("usage: FILE")?)?;
    let tree = parser::GGEN::tree(&input, &mut ()).map_err(|error| error.to_string())?;
    println!("{} nodes", tree.walk().count());
    Ok(())
}
