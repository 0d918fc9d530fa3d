//! Emitted code against `gex`, on random grammars with real tokens and with actions.
//!
//! All the grammars go into one program, which reads lines of a grammar's index and an input in hex.
//! For each it prints the actions, and then `ok` and a digest of the tree, or the offset of the error.
//! A second line has a digest of what recovery gives, if the grammar has it.

use std::fmt::Write;

use cfg5_gen::{EmitOptions, Language};
use cfg5_gex::{Listener, Stop};
use cfg5_tests::{Folder, GCC, SANITIZERS, Target, can_run, in_parallel};
use fastrand::Rng;

use super::subjects::{Subject, subject};

/// What the drivers print: `$f` takes the newest token.
#[derive(Default)]
struct Log(String, Vec<usize>);

impl Listener for Log {
    fn push(&mut self, _: &str, token: cfg5_gex::Token) -> Result<(), Stop> {
        self.1.push(token.span().start * 1000 + token.span().len());
        Ok(())
    }

    fn call(&mut self, func: &str) -> Result<(), Stop> {
        self.0 += &if func == "f" { format!("{} ", self.1.pop().unwrap_or(0)) } else { "g ".into() };
        Ok(())
    }
}

/// Of the rule, the span and the number of children of each node, in pre-order.
fn digest(tree: &cfg5_gex::Tree) -> usize {
    let mut digest = 0;
    for (_, node) in tree.walk() {
        let rule = node.rule().and_then(|rule| rule.number()).unwrap_or(0) as usize;
        for number in [rule, node.name().len(), node.span().start, node.span().end, node.children().count()] {
            digest = (digest * 31 + number) % 1_000_003;
        }
    }
    digest
}

/// Of the errors with their edits, and then of the span of each node. 0 if there is no tree.
fn recovery_digest(grammar: &cfg5_gex::Grammar, input: &[u8]) -> usize {
    let Ok((tree, errors)) = grammar.recover(input) else { return 0 };
    let mut numbers = Vec::new();
    for error in &errors {
        let (span, text) = error.repair().unwrap_or_default();
        numbers.extend([error.offset(), span.start, span.end]);
        numbers.extend(text.iter().map(|&byte| usize::from(byte)));
    }
    for (_, node) in tree.walk() {
        numbers.extend([node.span().start, node.span().end]);
    }
    numbers.into_iter().fold(1, |digest, number| (digest * 31 + number) % 1_000_003)
}

/// Recovery takes time to compile. The kinds of grammar have another period than this, so each gets it.
fn recovers(index: usize) -> bool {
    index % 7 < 3
}

/// A line of `driver` that starts with `EACH` is written for every grammar, with `@` as its index, and
/// with `DIRECT` as `PROBE` if it has direct code that should never bail, else `NONE`. A line that starts with
/// `MENDING` is written only for those with recovery.
fn check(language: &str, (seed, count): (u64, usize), driver: (&str, &str), commands: &[&str]) {
    if !can_run(commands[0]) {
        return;
    }
    let (folder, language, random) =
        (Folder::default(), Language::load(language).unwrap(), &mut Rng::with_seed(seed));
    let subjects: Vec<_> = (0..count)
        .map(|index| std::iter::repeat_with(|| subject(index, random)).flatten().next().unwrap())
        .collect();
    let (mut lines, mut never_bails, mut waiting) = (String::new(), Vec::new(), 0);
    for (index, subject) in subjects.iter().enumerate() {
        let mut options = EmitOptions::default();
        options.no_recovery = !recovers(index);
        let code = subject.compiled.emit(&language, &options).unwrap().code;
        assert!(code.contains("fused into code") || subject.text.contains("@Method lr"), "{}", subject.text);
        waiting += usize::from(code.contains("direct_goto") || code.contains("directGoto"));
        never_bails.push(code.contains("fused into code") && !subject.text.contains("@Contextual"));
        folder.write(format!("G{index}.{}", language.extension()), code);
        for input in &subject.inputs {
            writeln!(
                lines,
                "{index} x{}",
                input.iter().map(|byte| format!("{byte:02x}")).collect::<String>()
            )
            .unwrap();
        }
    }
    assert!(waiting > 0, "no grammar has direct code whose actions wait");
    let expand =
        |line: &str| match line.trim().split_once(' ').filter(|(word, _)| ["EACH", "MENDING"].contains(word))
        {
            Some((word, line)) => (0..count)
                .filter(|&index| word == "EACH" || recovers(index))
                .map(|index| {
                    line.replace('@', &index.to_string())
                        .replace("DIRECT", ["NONE", "PROBE"][usize::from(never_bails[index])])
                        + "\n"
                })
                .collect(),
            None => format!("{line}\n"),
        };
    folder.write(driver.0, driver.1.lines().map(expand).collect::<String>());

    for pair in commands.chunks(2) {
        folder.run(pair[0], "").expect_exit(0);
        let printed = folder.run(pair[1], &lines).expect_exit(0).stdout();
        let mut printed = printed.lines();
        for (index, Subject { text, compiled, inputs }) in subjects.iter().enumerate() {
            let grammar = compiled.to_grammar();
            for input in inputs {
                let (mut log, line) = (Log::default(), printed.next().unwrap());
                let agrees = match grammar.parse(input, &mut log) {
                    Ok(()) => line == format!("{}ok {}", log.0, digest(&grammar.tree(input).unwrap())),
                    Err(error) => line.rsplit(' ').next() == Some(&error.offset().to_string()),
                };
                assert!(agrees, "{}: {line:?} on {:?} with\n{text}", pair[0], String::from_utf8_lossy(input));
                if recovers(index) {
                    let expected = recovery_digest(&grammar, input).to_string();
                    assert_eq!(
                        printed.next(),
                        Some(&*expected),
                        "on {:?} with\n{text}",
                        String::from_utf8_lossy(input)
                    );
                }
            }
        }
    }
}

/// It also says `slow` if the direct code bails on an accepted input of ASCII, with or without a tree.
const C: &str = r#"
    EACH #include "G@.c"
    #define NONE(G)
    #define PROBE(G) \
        G##_rt_Host host; \
        for (int builds_tree = 0; builds_tree < 2; builds_tree++) { \
            G##_parser plain = {0}; \
            G##_rt_Host_start(&host, &plain, builds_tree ? G##_rt_TASK_TREE : G##_rt_TASK_CHECK, input, length); \
            G##_rt_Host_run(&host, G##_rt_Host_parse); \
            is_slow |= host.machine.stack.capacity > 0; \
            G##_parser_free(&plain); \
        }
    #define DRIVER(G, probe) \
        static int G##f(G##_parser *parser) { \
            G##_token token = {0}; \
            G##_stack_pop_back(&parser->stacks.k, &token); \
            return printf("%zu ", token.offset * 1000 + token.length) < 0; \
        } \
        static int G##g(G##_parser *parser) { return !parser || printf("g ") < 0; } \
        static size_t G##digest(const char *input, size_t length) { \
            G##_parser parser = {0}; \
            size_t digest = 0; \
            if (G##_parse_tree(&parser, input, length)) abort(); \
            for (const G##_node *node = parser.tree; node <= parser.tree + parser.tree->descendants; node++) { \
                size_t children = 0; \
                for (const G##_node *child = G##_first_child(node); child; child = G##_next_child(node, child)) children++; \
                size_t numbers[] = {node->rule, strlen(node->name), node->offset, node->offset + node->length, children}; \
                for (int i = 0; i < 5; i++) digest = (digest * 31 + numbers[i]) % 1000003; \
            } \
            G##_parser_free(&parser); \
            return digest; \
        } \
        static void G##drive(const char *input, size_t length, bool is_ascii) { \
            G##_parser parser = {.funcs = {G##f, G##g}}; \
            bool is_slow = false; \
            probe(G) \
            if (G##_parse(&parser, input, length)) printf("%zu\n", parser.error.offset); \
            else printf("%s %zu\n", is_slow && is_ascii ? "slow" : "ok", G##digest(input, length)); \
            G##_parser_free(&parser); \
        }
    EACH DRIVER(G@, DIRECT)
    #define MIX(number) digest = (digest * 31 + (number)) % 1000003
    #define MENDER(G) \
        static void G##mend(const char *input, size_t length) { \
            G##_parser parser = {0}; \
            G##_ast_All root; \
            size_t digest = !G##_recover(&parser, input, length, false, 0, &root); \
            bool has_tree = digest; \
            for (const G##_error *error = parser.errors; has_tree && error != parser.errors + parser.error_count; error++) { \
                MIX(error->offset), MIX(error->repair_start), MIX(error->repair_end); \
                for (size_t i = 0; i < error->replacement_length; i++) MIX((unsigned char)error->replacement[i]); \
            } \
            const G##_rt_FlatTree *flat = has_tree ? &((const G##_rt_Ast *)root.node.internal.tree)->flat : NULL; \
            for (size_t node = 0; flat && node < flat->nodes.length; node += G##_rt_NODE_SIZE) { \
                MIX(G##_rt_FlatTree_start(flat, node)), MIX(G##_rt_FlatTree_end(flat, node)); \
            } \
            printf("%zu\n", digest); \
            G##_parser_free(&parser); \
        }
    MENDING MENDER(G@)
    int main(void) {
        static char hex[10000];
        for (int grammar; scanf("%d %9999s", &grammar, hex) == 2;) {
            size_t length = strlen(hex) / 2;
            unsigned char *input = malloc(length), all = 0;
            for (size_t i = 0; i < length; i++) sscanf(hex + 1 + 2 * i, "%2hhx", &input[i]), all |= input[i];
            EACH if (grammar == @) G@drive((char *)input, length, all < 0x80);
            MENDING if (grammar == @) G@mend((char *)input, length);
            free(input);
        }
    }"#;

const RUST: &str = r#"
    macro_rules! driver {
        ($module:ident, $name:ident, $file:literal) => {
            mod $module {
                include!($file);
                struct Print;
                impl Funcs<'_> for Print {
                    fn f(&mut self, stacks: &mut Stacks) -> FuncResult {
                        print!("{} ", stacks.k.pop_back().map_or(0, |token| token.offset * 1000 + token.text.len()));
                        Ok(())
                    }
                    fn g(&mut self, _: &mut Stacks) -> FuncResult {
                        print!("g ");
                        Ok(())
                    }
                }
                pub fn drive(input: &[u8]) {
                    println!("{}", $name::parse(input, &mut Print).map_or_else(|error| error.offset().to_string(), |_| format!("ok {}", digest(input))));
                }
                fn digest(input: &[u8]) -> usize {
                    let tree = $name::tree(input, &mut ()).unwrap();
                    let numbers = tree.walk().flat_map(|(_, node)| {
                        assert!(node.children().all(|child| child.parent() == Some(node)));
                        [node.rule().unwrap_or(0), node.name().len(), node.span().start, node.span().end, node.children().count()]
                    });
                    numbers.fold(0, |digest, number| (digest * 31 + number) % 1_000_003)
                }
            }
        };
    }
    EACH driver!(g@, G@, "G@.rs");
    macro_rules! mend {
        ($parser:ty, $input:expr) => {
            println!("{}", <$parser>::recover($input, &mut ()).map_or(0, |(tree, errors)| {
                let mut numbers = Vec::new();
                for error in &errors {
                    let (span, text) = error.repair().unwrap_or_default();
                    numbers.extend([error.offset(), span.start, span.end]);
                    numbers.extend(text.iter().map(|&byte| usize::from(byte)));
                }
                numbers.extend(tree.walk().flat_map(|(_, node)| [node.span().start, node.span().end]));
                numbers.into_iter().fold(1, |digest, number| (digest * 31 + number) % 1_000_003)
            }))
        };
    }
    fn main() {
        for line in std::io::stdin().lines().map(Result::unwrap) {
            let (grammar, hex) = line.split_once(" x").unwrap();
            let input: Vec<u8> = (0..hex.len() / 2).map(|i| u8::from_str_radix(&hex[2 * i..][..2], 16).unwrap()).collect();
            EACH if grammar == "@" { g@::drive(&input); }
            MENDING if grammar == "@" { mend!(g@::G@, &input); }
        }
    }"#;

/// It also calls every typed accessor of each repaired tree, and none may throw or give null.
const JAVA: &str = r#"
    public class Driver {
        EACH static class P@ extends G@ { protected void g() { System.out.print("g "); } protected void f() { Token token = k.pollLast(); System.out.print((token == null ? 0 : token.offset() * 1000 + token.bytes().length) + " "); } }
        EACH static long digest@(byte[] input) throws G@.ParseException { long digest = 0; for (G@.Node node : new G@() { protected void f() {} protected void g() {} }.tree(input).walk()) for (int number : new int[] {Math.max(node.rule(), 0), node.name().getBytes(java.nio.charset.StandardCharsets.UTF_8).length, node.start(), node.end(), node.children().size()}) digest = (digest * 31 + number) % 1000003; return digest; }
        static int accessorCalls;
        static void callAccessors(Object value) {
            if (value instanceof java.util.Optional<?> optional) optional.ifPresent(Driver::callAccessors);
            else if (value instanceof Iterable<?> list) list.forEach(Driver::callAccessors);
            else if (value.getClass().getName().contains("$Tree$")) {
                for (var method : value.getClass().getDeclaredMethods()) {
                    boolean isAccessor = method.getModifiers() == java.lang.reflect.Modifier.PUBLIC && method.getParameterCount() == 0;
                    if (!isAccessor || java.util.Set.of("node", "parent", "toString", "hashCode").contains(method.getName())) continue;
                    accessorCalls++;
                    try { callAccessors(method.invoke(value)); } catch (ReflectiveOperationException error) { throw new AssertionError(error); }
                }
            }
        }
        static long mix(long digest, int... numbers) { for (int number : numbers) digest = (digest * 31 + number) % 1000003; return digest; }
        MENDING static long mend@(byte[] input) { try { var tree = new G@() { protected void f() {} protected void g() {} }.recover(input); callAccessors(tree.ast()); long digest = 1; for (var error : tree.errors()) { digest = mix(digest, error.offset(), error.repairStart(), error.repairEnd()); for (byte one : error.replacementBytes()) digest = mix(digest, one & 255); } for (G@.Node node : tree.walk()) digest = mix(digest, node.start(), node.end()); return digest; } catch (G@.ParseException error) { return 0; } }
        public static void main(String[] arguments) {
            for (java.util.Scanner lines = new java.util.Scanner(System.in); lines.hasNext();) {
                int grammar = lines.nextInt();
                byte[] input = java.util.HexFormat.of().parseHex(lines.next().substring(1));
                EACH try { if (grammar == @) { new P@().parse(input); System.out.println("ok " + digest@(input)); } } catch (G@.ParseException error) { System.out.println(error.offset()); }
                MENDING if (grammar == @) System.out.println(mend@(input));
            }
            if (accessorCalls < 1000) throw new AssertionError("only " + accessorCalls + " accessors were called");
        }
    }"#;

#[test]
fn c_with_and_without_vectors() {
    let compile = format!("{GCC} -std=c11 driver.c");
    let commands =
        [&format!("{compile} {SANITIZERS}"), "./a.out", &format!("{compile} -DCFG5_PORTABLE"), "./a.out"];
    check("c", (56, 40), ("driver.c", C), &commands);
}

#[test]
fn rust_with_and_without_vectors() {
    let commands = [
        "clippy-driver --edition=2024 -Dwarnings driver.rs",
        "./driver",
        "rustc --edition=2021 -Dwarnings -Funsafe-code --cfg cfg5_portable driver.rs",
        "./driver",
    ];
    check("rust", (30, 20), ("driver.rs", RUST), &commands);
}

#[test]
fn java() {
    check("java", (40, 28), ("Driver.java", JAVA), &["javac -Xlint:all -Werror Driver.java", "java Driver"]);
}

/// On a pipe, direct code takes the rounds of each loop and the tables take the rest.
#[test]
fn a_program_on_a_pipe_says_what_gex_says() {
    let random = &mut Rng::with_seed(9);
    let as_loop = |subject: Subject| {
        let first_rule = subject.text.lines().find(|line| line.starts_with("<all>"))?;
        let text = subject.text.replace(first_rule, "<all> -> (<S> ; $g)*");
        let parser = cfg5_gen::compile_str("random.cfg5", &text).ok()?.to_grammar();
        let rounds = subject.inputs.iter().map(|input| [&input[..], b";"].concat());
        let (valid, wrong): (Vec<_>, Vec<_>) =
            rounds.partition(|round| parser.check(round.repeat(2)).is_ok());
        (valid.len() > 10 && !wrong.is_empty()).then_some((text, valid, wrong))
    };
    // Predictive and LR grammars, in turn.
    let mut looping =
        |index| std::iter::repeat_with(|| subject(index, random).and_then(as_loop)).flatten().next();
    let subjects = Vec::from_iter([0, 4].into_iter().cycle().take(14).filter_map(&mut looping));
    let have_rounds = in_parallel(&subjects, |(text, valid, wrong)| {
        let (folder, random) = (Folder::with_grammar(text), &mut Rng::with_seed(10));
        let (gex, parser) = (Target::Gex.parser(&folder), Target::Rust.parser(&folder));
        for index in 0..20 {
            let mut rounds = Vec::from_iter((0..1000).map(|_| random.choice(valid).unwrap().clone()));
            if index > 0 {
                rounds[random.usize(..1000)] = random.choice(wrong).unwrap().clone();
            }
            assert_eq!(
                parser.run("--actions", rounds.concat()),
                gex.run("--actions", rounds.concat()),
                "{text}"
            );
        }
        folder.read_text("parser.rs").contains("one round of")
    });
    // A grammar whose actions wait has none.
    assert!(have_rounds.iter().filter(|&&has| has).count() >= 10, "{have_rounds:?}");
}
