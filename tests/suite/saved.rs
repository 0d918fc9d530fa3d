//! Grammars and inputs as people save them, and disks as they are.

use cfg5_tests::Folder;

const GRAMMAR: &str =
    "@Ignore \"\\s+\"\n@Lex Word \"\\w+\"\n\n# Words.\n<S> -> Word\n     | \\( <S>* \\) é?\n";
const INPUT: &str = "(žluť\n kůň)\n";

/// Ways to save a text that must not change its meaning.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let wide = |bytes: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(bytes).collect();
    let tabs = text.replace(' ', "\t").into();
    vec![windows.clone().into(), wide(u16::to_le_bytes), wide(u16::to_be_bytes), tabs, text.trim_end().into()]
}

#[test]
fn marks_encodings_line_ends_and_paths_change_nothing() {
    let folder = Folder::with_grammar(GRAMMAR);
    let clean = folder.run("gen run grammar.cfg5 --tree", INPUT).expect_exit(0);
    for (grammar, input) in savings(GRAMMAR).into_iter().zip(savings(INPUT)) {
        folder.write("mé věci/a grammar.cfg5", grammar);
        folder.write("mé věci/an input", input);
        let script = "cd 'mé věci' && gen 'a grammar.cfg5' binary -o 'ü b' && gex 'ü b' 'an input' --tree";
        assert!(folder.shell(script) == clean);
    }
}

#[test]
fn a_legacy_code_page_or_a_no_break_space_is_named() {
    let folder = Folder::with_grammar(b"<S> -> caf\xe9");
    folder
        .run("gen check grammar.cfg5", "")
        .expect_exit(1)
        .expect_message("not valid UTF-8")
        .expect_message("1:11");
    folder.write("grammar.cfg5", "@Ignore \" \"\n<S> -> a b");
    folder.run("gen run grammar.cfg5", b"a \xe9").expect_exit(2).expect_message("not valid UTF-8");
    folder.run("gen run grammar.cfg5", "a\u{a0}b").expect_exit(2).expect_message("no-break space");
    folder.write("grammar.cfg5", "<S>\u{a0}->\u{a0}a");
    folder.run("gen run grammar.cfg5", "a").expect_exit(0);
}

#[test]
fn a_full_disk_leaves_the_previous_output_whole() {
    let folder = Folder::with_grammar(GRAMMAR);
    folder.run("gen grammar.cfg5 -o out/parser.c", "").expect_exit(0);
    folder.shell("echo old | tee -a out/parser.c out/parser.h").expect_exit(0);
    let before = folder.shell("cat out/*; ls -A out");
    // A write beyond this size fails as it does on a full disk.
    let output = folder.shell("trap '' XFSZ; ulimit -f 40 && gen grammar.cfg5 -o out/parser.c");
    output.expect_exit(3).expect_message("cannot write out/parser.c");
    assert_eq!(folder.shell("cat out/*; ls -A out").stdout(), before.stdout());
    folder.shell("gen grammar.cfg5 > /dev/full").expect_exit(3).expect_message("No space left");
}

#[test]
fn a_read_only_file_in_a_read_only_folder_leaves_the_previous_output_whole() {
    let folder = Folder::with_grammar(GRAMMAR);
    folder.write("out/parser.rs", "old");
    // Root may write anywhere, unless it gives that up.
    let plainly = "$([ $(id -u) = 0 ] && echo setpriv --bounding-set=-dac_override)";
    let output = folder.shell(&format!("chmod -R a-w out && {plainly} gen grammar.cfg5 -o out/parser.rs"));
    folder.shell("chmod -R u+w out").expect_exit(0);
    output.expect_exit(3).expect_message("Permission denied");
    assert_eq!(folder.read("out/parser.rs"), b"old");
}
