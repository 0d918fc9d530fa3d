//! BISON-- sources, compiled and run.

use cfg5_tests::{Folder, GCC, SANITIZERS, can_run};
use fastrand::Rng;

fn cc() -> String {
    format!("{GCC} -std=c99 -O1 {SANITIZERS}")
}

fn program(source: &str) -> Folder {
    let folder = Folder::default();
    folder.write("g.bmm", source);
    folder.shell(&format!("gen g.bmm --main -o g.c && {} g.c", cc())).expect_exit(0);
    folder
}

fn example(name: &str) -> String {
    std::fs::read_to_string(cfg5_tests::repository().join("examples/bmm").join(name)).unwrap()
}

#[test]
fn disassembler_undoes_an_assembler() {
    if !can_run("gcc") {
        return;
    }
    let forms = [
        ("00ST", "mov rT, rS"),
        ("010ST", "add rT, rS"),
        ("011ST", "sub rT, rS"),
        ("10ST", "set rT, #S"),
        ("1100ST", "load rT, [rS]"),
        ("1101ST", "store [rT], rS"),
        ("111000ST", "jz 0TS"),
        ("111001ST", "jnz 0TS"),
        ("111010ST", "jlt 0TS"),
        ("111011ST", "jmp 0TS"),
        ("11110T", "push rT"),
        ("111110T", "pop rT"),
        ("111111", "ret"),
    ];
    let (mut random, mut bits, mut listing) = (Rng::with_seed(1), String::new(), String::new());
    for _ in 0..5000 {
        let ((code, text), source, target) = (random.choice(forms).unwrap(), random.u8(..8), random.u8(..8));
        bits += &code.replace('S', &format!("{source:03b}")).replace('T', &format!("{target:03b}"));
        listing += &(text.replace('S', &source.to_string()).replace('T', &target.to_string()) + "\n");
    }
    let folder = Folder::default();
    folder.copy("examples/bmm", ".");
    folder.shell(&format!("gen disassembler.bmm -o d.c && {} d.c disassemble.c", cc())).expect_exit(0);
    assert_eq!(folder.run("./a.out", bits).expect_exit(0).stdout(), listing);
    folder.run("./a.out", "111111 0001").expect_exit(2).expect_message("at bit 6");
}

#[test]
fn an_action_waits_until_the_input_decides() {
    if !can_run("gcc") {
        return;
    }
    let folder = program(&example("numbers.bmm"));
    assert_eq!(
        folder.run("./a.out", "101\n1000.1\n1").expect_exit(0).stdout(),
        "integer\nfraction\ninteger\n"
    );
    folder.run("./a.out", "1\n10x").expect_exit(2).expect_message("<stdin>:2:3: error: unexpected `x`");
    folder.run("./a.out missing", "").expect_exit(3);
    folder.run("./a.out --flag", "").expect_exit(3);
}

#[test]
fn a_coupled_automaton_takes_typographic_quotes_and_undeclared_switches() {
    if !can_run("gcc") {
        return;
    }
    let folder = program(&example("traffic.bmm"));
    assert_eq!(folder.run("./a.out", "amber").expect_exit(0).stdout(), "red\n");

    let folder = program(
        "s → “1“ { switch_s := div; } | “0” { switch_s = remove; printf(“}“); } | \"2\" | \"\\x33\\n\" { switch_s = 9; };
        %%
        s -> “” div | „long text, beyond one piece“ remove ;
        div -> “??/ž\\0“ { putchar('!'); } ;
        remove -> \"\" tail ;
        tail -> \"+\" remove { switch_tail = 0; } | \".\" ;
        %%
        #include <stdlib.h>
        // no line end follows",
    );
    assert_eq!(folder.run("./a.out", "1").expect_exit(0).stdout(), "??/ž\0!");
    assert_eq!(folder.run("./a.out", "0").expect_exit(0).stdout(), "}long text, beyond one piece.");
    folder.run("./a.out", "2").expect_exit(1).expect_message("a switch names no state");
    folder.run("./a.out", "3\n").expect_exit(1);
}

#[test]
fn output_longer_than_the_buffer_and_many_switches_are_kept_whole() {
    if !can_run("gcc") {
        return;
    }
    let each = |line: &dyn Fn(usize) -> String| (0..40).map(line).collect::<String>();
    let input = each(&|n| {
        format!("i{n} -> \"0\" i{0} {{switch_o{n} = z{n};}} | \"1\" i{0} {{switch_o{n} = n{n};}};\n", n + 1)
    });
    let output = each(&|n| {
        format!(
            "o{n} -> \"\" z{n} | \"\" n{n}; z{n} -> \"a long zero,\" o{0}; n{n} -> \"a long one,\" o{0};\n",
            n + 1
        )
    });
    let main = "int main(int n, char **v) { const char *at = v[n - 1]; return parse_memory(&at, at + 40) || generate(); }";
    let folder = Folder::default();
    folder.write("g.bmm", format!("{input} i40 -> ;\n%%\n{output} o40 -> ;\n%%\n{main}"));
    folder.shell(&format!("gen g.bmm -o g.c && {} g.c", cc())).expect_exit(0);
    let bits = format!("{:040b}", 0x9e_3779_b97f_u64);
    let expected = bits.replace('0', "a long zero,").replace('1', "a long one,");
    assert_eq!(folder.run(&format!("./a.out {bits}"), "").expect_exit(0).stdout(), expected);
    folder.run("gen g.bmm --main", "").expect_exit(1).expect_message("a `main` of its own");
}

#[test]
fn the_compiler_points_at_the_source() {
    if !can_run("gcc") {
        return;
    }
    let folder = Folder::default();
    folder.write(
        "g.bmm",
        "s -> \"a\"\n   | \"b\" { one; };\n%%\n%%\nint x = two;\n#define BMM_GET() getchar(3)\n",
    );
    let compiled = folder.shell("gen g.bmm -o g.c && gcc -c g.c");
    compiled.expect_exit(1).expect_message("g.bmm:2:12").expect_message("g.bmm:5:9");
    let code = folder.read_text("g.c");
    let resumes: Vec<_> = (2..).zip(code.lines()).filter(|(_, line)| line.ends_with("\"g.c\"")).collect();
    assert!(
        resumes.len() == 2 && resumes.iter().all(|(next, line)| *line == format!("#line {next} \"g.c\""))
    );
}

#[test]
fn errors_have_positions() {
    let folder = Folder::default();
    let mistakes = [
        ("", "1:1", "no rules"),
        ("s -> \"a\" t\nt -> \"b\";", "2:1", "expected `|` or `;`"),
        ("s -> \"a\"\nt -> \"b\";", "2:3", "end the rules before this state"),
        ("s -> \"a\"", "1:9", "expected `|` or `;`"),
        ("s -> \"a\" statr; start -> ;", "1:10", "did you mean `start`"),
        ("s -> \"a\\q\";", "1:8", "invalid escape"),
        ("s -> \"a;", "1:6", "never closed"),
        ("s -> \"a\" { { ;", "1:10", "never closed"),
        ("s -> \"a\" s;", "1:1", "no input leads"),
        ("s -> \"a\" {x();} | \"a\" {y();};", "1:10", "\"a\" has two different sequences"),
        (
            "s -> x | y; x -> \"a\" x {x();} | \"b\"; y -> \"a\" y {y();} | \"c\";",
            "1:24",
            "each further \"a\"",
        ),
        ("s -> ;\n%%\ns -> \"a\" t | \"b\" t; t -> ;", "3:14", "cannot choose"),
        ("s -> ;\n%%\ns -> \"a\" s;", "3:1", "never ends"),
        ("s -> ;\n%%\ns -> long | ; long -> ;", "3:6", "keyword of C"),
        ("s -> ;\n%%\nint x;", "3:5", "C goes after a second `%%`"),
    ];
    folder.expect_mistakes("gen", "g.bmm", &mistakes);
    folder.write("g.bmm", format!("s -> \"a\" {}{};", "{".repeat(100_000), "}".repeat(100_000)));
    folder.run("gen check g.bmm", "").expect_exit(0);
    for wrong in ["gen g.bmm binary", "gen g.bmm --lang java", "gen run g.bmm", "gen g.bmm -o g.bmm"] {
        folder.run(wrong, "").expect_exit(3);
    }
}

#[test]
fn dot_keeps_text_as_text() {
    let folder = Folder::default();
    folder.write("g.bmm", "s -> \"\\\"\" { puts(\"\\N&\"); };\n%%\no -> \"x\";");
    let drawn = folder.run("gen g.bmm --dot", "").expect_exit(0).stdout();
    let edge = r#"s0_0 -> s0_1 [label="\"\\\"\" { puts(\"\\N&amp;\"); }"];"#;
    assert!(drawn.contains(edge) && drawn.contains("s1_0 -> s1_1"), "{drawn}");
}

#[test]
fn shortcuts_leave_switches_for_the_units_that_have_none() {
    if !can_run("gcc") {
        return;
    }
    let folder = Folder::default();
    let source = r#"
        s -> "0" { switch_s = a; switch_a = x; } | "10" { switch_s = a; switch_a = y; }
           | "110" { switch_s = a; } | "1110" { switch_s = b; putchar('!'); } | "1111" { switch_s = 0; } ;
        %%
        s -> "" a | "b" b;  a -> "x" x | "y" y;  b -> ;  x -> ;  y -> ;
        %%
        #include <string.h>
        int main(int count, char **words) {
            const char *next = words[count - 1];
            int result = translate_memory(&next, next + strlen(next));
            printf(" %d %s", result, next);
        }"#;
    folder.write("g.bmm", source);
    folder.shell(&format!("gen g.bmm -o g.c && grep -q bmm_shortcuts g.c && {} g.c", cc())).expect_exit(0);
    for (units, printed) in [
        ("0 110 10 110 110 1110 0 10 0", "xxyyy!bxyx 0 "),
        ("10 0 1111 0", "yx 1 11110"),
        ("0 0 0 11", "xxx 2 11"),
        ("0 0 2 0 0", "xx 2 200"),
    ] {
        assert_eq!(folder.run(&format!("./a.out {}", units.replace(' ', "")), "").stdout(), printed);
    }
}
