//! Makes up inputs that look like real ones, from a fixed seed.

use fastrand::Rng;

const COLUMNS: usize = 200;
const WORDS: &str = "index total value result buffer count item node left right key name size offset length \
    state error path line width height user order price x y i n is has get set next first last max min";

/// The binary operators of `expressions`, the common ones more than once.
const ARITHMETIC: &[&str] =
    &["+", "+", "+", "+", "+", "-", "-", "-", "*", "*", "*", "*", "/", "/", "%", "**", "&", "|", "<<", ">>"];
const COMPARISONS: &[&str] = &["==", "!=", "<", "<=", ">", ">="];

type Part = fn(&mut Writer);

/// Each input's name, and what it consists of.
pub const PARTS: [(&str, Part); 6] = [
    ("statements", Writer::function),
    ("expressions", Writer::assignment),
    ("csv", Writer::row),
    ("insert", Writer::insert),
    ("bits", Writer::instruction),
    ("toml", Writer::package),
];

/// At least `size` bytes, and what a parser should count in them, or 0 if that is not known.
pub fn repeat(part: Part, size: usize) -> (String, u64) {
    let words = WORDS.split(' ').collect();
    let mut writer = Writer { random: Rng::with_seed(1), words, text: String::new(), count: 0 };
    while writer.text.len() < size {
        part(&mut writer);
    }
    (writer.text, writer.count)
}

pub struct Writer {
    random: Rng,
    words: Vec<&'static str>,
    text: String,
    count: u64,
}

impl Writer {
    fn words(&mut self, most: u32, between: &str) -> String {
        let count = self.random.u32(1..=most);
        (0..count)
            .map(|_| self.words[self.random.u32(..self.words.len() as u32) as usize])
            .collect::<Vec<_>>()
            .join(between)
    }

    /// Each opcode of the disassembler is as likely as any other, and so is each operand.
    fn instruction(&mut self) {
        let opcodes = "00 010 011 10 1100 1101 111000 111001 111010 111011 11110 111110 111111";
        let index = self.random.usize(..13);
        self.text.extend(opcodes.split(' ').nth(index));
        for _ in 0..[6, 3, 3, 0][index.saturating_sub(9)] {
            self.text.push(if self.random.bool() { '1' } else { '0' });
        }
    }

    fn version(&mut self) -> String {
        format!("{}.{}.{}", self.random.u32(..3), self.random.u32(..30), self.random.u32(..12))
    }

    /// A table as in a lock file, and now and then some as in a manifest.
    fn package(&mut self) {
        let (name, version) = (self.words(3, "-"), self.version());
        let checksum: String = (0..64).map(|_| self.random.digit(16)).collect();
        self.text += &format!(
            "[[package]]\nname = \"{name}\"\nversion = \"{version}\"\n\
             source = \"registry+https://example.org/index\"\nchecksum = \"{checksum}\"\n"
        );
        let needs: String =
            (0..self.random.u32(..8)).map(|_| format!(" \"{}\",\n", self.words(2, "-"))).collect();
        if !needs.is_empty() {
            self.text += &format!("dependencies = [\n{needs}]\n");
        }
        if self.random.u32(..3) == 0 {
            self.manifest();
        }
        self.text.push('\n');
    }

    fn manifest(&mut self) {
        let comment = self.words(10, " ");
        self.text += &format!("\n# {comment}\n[package.metadata]\n");
        for index in 0..self.random.u32(2..10) {
            let value = match self.random.u32(..10) {
                0 | 1 => self.integer().to_string(),
                2 => format!("{}.{}", self.integer(), self.integer()),
                3 => self.pick(&["true", "false"]).into(),
                4 => format!("2024-{:02}-{}T08:30:00Z", self.random.u32(1..13), self.random.u32(10..29)),
                5 => format!("\'{}\'", self.words(4, "/")),
                6 => format!("\"\"\"\n{}\n{}\"\"\"", self.words(12, " "), self.words(12, " ")),
                7 => format!("\"{}\\n\"", self.words(6, " ")),
                _ => {
                    let features = self.list(2, |writer| format!("\"{}\"", writer.name()));
                    format!("{{ version = \"{}\", features = [{features}] }}", self.version())
                }
            };
            // The index keeps a key from being defined twice.
            let key = self.words(2, "-");
            self.text += &format!("{key}{index} = {value}\n");
        }
    }

    fn name(&mut self) -> String {
        self.words(2, "_")
    }

    fn integer(&mut self) -> u32 {
        let digits = self.random.u32(1..6);
        self.random.u32(..10u32.pow(digits))
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.u32(..choices.len() as u32) as usize]
    }

    fn list(&mut self, count: u32, mut item: impl FnMut(&mut Self) -> String) -> String {
        (0..count).map(|_| item(self)).collect::<Vec<_>>().join(", ")
    }

    fn operand(&mut self, depth: u32) -> String {
        match self.random.u32(..if depth == 0 { 16 } else { 20 }) {
            0..9 => self.name(),
            9..13 => self.integer().to_string(),
            13 => format!("\"{}\"", self.words(5, " ")),
            14 => format!("{}.{}", self.integer(), self.integer()),
            15 => self.pick(&["true", "false", "nil"]).into(),
            16 => format!("({})", self.sum(depth - 1)),
            _ => self.call(depth - 1),
        }
    }

    fn call(&mut self, depth: u32) -> String {
        let count = self.random.u32(..4);
        format!("{}({})", self.name(), self.list(count, |writer| writer.sum(depth)))
    }

    fn sum(&mut self, depth: u32) -> String {
        let mut text = self.operand(depth);
        while self.random.u32(..3) == 0 {
            text = format!("{text} {} {}", self.pick(&["+", "+", "-", "*", "/", "%"]), self.operand(depth));
        }
        text
    }

    fn condition(&mut self) -> String {
        let test = match self.random.u32(..4) {
            0 => format!("not {}", self.operand(1)),
            _ => {
                format!("{} {} {}", self.sum(1), self.pick(COMPARISONS), self.sum(0))
            }
        };
        if self.random.u32(..4) == 0 {
            format!("{test} {} {}", self.pick(&["and", "or"]), self.condition())
        } else {
            test
        }
    }

    fn line(&mut self, level: usize, text: String) {
        self.text.extend([&"    ".repeat(level), &text, "\n"]);
    }

    fn block(&mut self, level: usize, opening: String) {
        self.line(level, opening);
        (0..self.random.u32(1..6)).for_each(|_| self.statement(level + 1));
    }

    fn statement(&mut self, level: usize) {
        self.count += 1;
        if self.random.u32(..8) == 0 {
            let comment = format!("// {}", self.words(10, " "));
            self.line(level, comment);
        }
        let last = match self.random.u32(..if level < 4 { 20 } else { 14 }) {
            0..4 => format!("let {} = {};", self.name(), self.sum(2)),
            4..7 => format!("{} = {};", self.name(), self.sum(2)),
            7..9 => format!("{};", self.call(1)),
            9..12 => format!("{} {};", self.pick(&["return", "print", "assert"]), self.sum(1)),
            12..14 => self.pick(&["break;", "continue;"]).into(),
            kind => {
                let opening = match kind {
                    14 => format!("while {} do", self.condition()),
                    15 => format!("for {} in {} do", self.name(), self.operand(1)),
                    _ => format!("if {} then", self.condition()),
                };
                self.block(level, opening);
                if kind > 17 {
                    let opening =
                        if kind == 18 { "else".into() } else { format!("elseif {} then", self.condition()) };
                    self.block(level, opening);
                }
                "end".into()
            }
        };
        self.line(level, last);
    }

    fn function(&mut self) {
        self.count += 2;
        let count = self.random.u32(..4);
        let comment = format!(
            "import \"{}\";\n\n/* {}\n * {} */",
            self.words(3, "/"),
            self.words(12, " "),
            self.words(12, " ")
        );
        let opening = format!("{comment}\nfunction {}({})", self.name(), self.list(count, Self::name));
        self.block(0, opening);
        self.text += "end\n\n";
    }

    /// Counts one application of an operator.
    fn applied(&mut self, text: String) -> String {
        self.count += 1;
        text
    }

    fn factor(&mut self, depth: u32) -> String {
        let text = match self.random.u32(..if depth == 0 { 14 } else { 20 }) {
            0..9 => return self.name(),
            9..12 => return self.integer().to_string(),
            12 => return format!("{}.{}", self.integer(), self.random.u32(..100)),
            13 => format!("-{}", self.name()),
            14..16 => return format!("({})", self.arithmetic(depth - 1, 1)),
            16..18 => {
                let count = self.random.u32(..4);
                format!("{}({})", self.name(), self.list(count, |writer| writer.arithmetic(depth - 1, 0)))
            }
            _ => format!("{}[{}]", self.name(), self.arithmetic(depth - 1, 0)),
        };
        self.applied(text)
    }

    /// Factors, with at least `least` operators between them.
    fn arithmetic(&mut self, depth: u32, mut least: u32) -> String {
        let mut text = self.factor(depth);
        while least > 0 || self.random.u32(..3) == 0 {
            least = least.saturating_sub(1);
            let longer = format!("{text} {} {}", self.pick(ARITHMETIC), self.factor(depth));
            text = self.applied(longer);
        }
        text
    }

    fn predicate(&mut self, depth: u32) -> String {
        let test = match self.random.u32(..if depth == 0 { 7 } else { 8 }) {
            0 => format!("!{}", self.name()),
            1..7 => format!("{} {} {}", self.arithmetic(1, 0), self.pick(COMPARISONS), self.arithmetic(0, 0)),
            _ => format!("!({})", self.predicate(depth - 1)),
        };
        let test = self.applied(test);
        if self.random.bool() {
            return test;
        }
        let text = format!("{test} {} {}", self.pick(&["&&", "&&", "||"]), self.predicate(depth));
        self.applied(text)
    }

    fn assignment(&mut self) {
        let value = if self.random.u32(..4) == 0 { self.predicate(1) } else { self.arithmetic(3, 1) };
        let text = format!("{} = {value};", self.name());
        self.line(0, text);
    }

    /// Each column has one kind of value, as in a real table.
    fn row(&mut self) {
        let field = |column: usize| match Rng::with_seed(column as u64).u32(..10) {
            0..3 => self.integer().to_string(),
            3..5 => format!("{}.{:02}", self.integer(), self.random.u32(..100)),
            5 => format!(
                "20{:02}-{:02}-{:02}",
                self.random.u32(..30),
                self.random.u32(1..13),
                self.random.u32(1..29)
            ),
            6..9 => self.words(2, " "),
            _ => format!(
                "\"{}, {}\"",
                self.words(3, " "),
                self.pick(&["Brno", "Žilina", "\"\"new\"\"", "Oslo", "Lyon"])
            ),
        };
        let row = (0..COLUMNS).map(field).collect::<Vec<_>>().join(",");
        self.line(0, row);
        self.count += COLUMNS as u64;
    }

    fn insert(&mut self) {
        let count = self.random.u32(2..13);
        let value = |writer: &mut Self| match writer.random.u32(..8) {
            0 => "NULL".into(),
            1..5 => writer.integer().to_string(),
            _ => format!("'{}'", writer.words(4, " ")),
        };
        let text = format!(
            "INSERT INTO {} ({}) VALUES ({});",
            self.name(),
            self.list(count, Self::name),
            self.list(count, value)
        );
        self.line(0, text);
        self.count += u64::from(count);
    }
}
