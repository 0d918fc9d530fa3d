//! Yacc files with their short sentences. `import` holds `gen import` to them, and `properties::bison` holds bison.

/// The most tokens in an input that is tried.
const LENGTH: usize = 5;

pub struct Case {
    pub source: &'static str,
    /// The text of each token, and after `=` its code in C. A capital is its own code, and any other a character.
    tokens: &'static str,
    /// Shortest first, and then in the order of the tokens.
    pub sentences: &'static [&'static str],
}

pub struct Token {
    pub text: &'static str,
    pub code: String,
}

impl Case {
    pub fn tokens(&self) -> Vec<Token> {
        let token = |written: &'static str| match written.split_once('=') {
            Some((text, code)) => Token { text, code: code.into() },
            None if written.starts_with(char::is_uppercase) => Token { text: written, code: written.into() },
            None => Token { text: written, code: format!("'{written}'") },
        };
        self.tokens.split(' ').map(token).collect()
    }

    /// Every short input, as the texts of its tokens.
    pub fn inputs(&self) -> Vec<Vec<&'static str>> {
        let (tokens, mut inputs) = (self.tokens(), vec![Vec::new()]);
        let mut next = 0;
        while inputs[next].len() < LENGTH {
            for token in &tokens {
                inputs.push([&inputs[next][..], &[token.text]].concat());
            }
            next += 1;
        }
        inputs
    }
}

const ODD_CODE: &str = r#"#line 7 "other.y"
%{
/* %} */ // %} \
   %}
const char *closing = "%} \" %}", quote = '"';
%}
%code requires { /* } *\
/ struct pair <% int first; %>; }
%union value { int number; struct { char brace; } inner; }
%initial-action { (void)'}'; }
%destructor { (void)"}"; } <*> <>
%%
#line 20
s: 'a' { if (1) <% (void)0; } } 'b' { if (1) { (void)(1 << 2); %> }
 | 'c' { // } \
   }
   (void)"} \
}"; /\
* } */ }
%%
/* %% { */
"#;

const OLD_SPELLINGS: &str = r#"%name_prefix = "yy"
%token_table %no_lines %error_verbose %debug %verbose %locations
%require "3.0"; %defines
%term A, B
%binary '<'
%expect_rr 0
%%
s: s '<' s ;; | A ; ; ; | B late ;
%token C;
late: C %left D; late: D"#;

const REFERENCES: &str = "%union { int number; }
%token <number> A 0x101 B 300
%nterm <number> s
%%
s [ whole ] : A [ /* the first */ one
  ] <number>{ $$ = $one; } [ two ] B { $whole = $two; }
 | %empty { $$ = 0; }";

pub const CASES: &[Case] = &[
    // Notation.
    Case { source: ODD_CODE, tokens: "a b c", sentences: &["c", "a b"] },
    Case {
        source: OLD_SPELLINGS,
        tokens: "A B D <",
        sentences: &["A", "B D", "A < A", "A < B D", "B D < A", "B D < B D"],
    },
    Case { source: REFERENCES, tokens: "A B", sentences: &["", "A B"] },
    Case {
        source: "%union { int number; } %type <struct {\r\n} *> 'b'\r\n%%\r\ns: 'a' { (void)\"\\\r\n}\"; };\r\n",
        tokens: "a",
        sentences: &["a"],
    },
    Case {
        source: r"%% s: '\x00061' '\142' '\u0063' '\U00000061' | '\?';",
        tokens: "a b c ?",
        sentences: &["?", "a b c a"],
    },
    // Aliases.
    Case {
        source: r#"%token A "x" B "x" A "y" %% s: A B "x" | "y" 'z';"#,
        tokens: "x=A B y=260 z",
        sentences: &["y z", "x B x"],
    },
    Case { source: r#"%token A "B" B "A" %% s: A "A" B;"#, tokens: "B=A A=B", sentences: &["B A A"] },
    Case {
        source: r#"%token A _("x"y") B "\x62" %% s: A "\x62" | "b" 'c';"#,
        tokens: "x\"y=A b=B b_=260 c",
        sentences: &["x\"y b", "b_ c"],
    },
    Case {
        source: r#"%nonassoc "<" %token LESS "<" %% s: s LESS s | 'x';"#,
        tokens: "x <=LESS",
        sentences: &["x", "x < x"],
    },
    // Tokens that bison declares, and the end of input.
    Case {
        source: "%% s: 'a' | YYUNDEF 'b' | 'c' t; %nterm t;",
        tokens: "a b c YYUNDEF",
        sentences: &["a", "YYUNDEF b"],
    },
    Case { source: "%right STOP 0x0 %% s: 'a' STOP | 'a' 'b';", tokens: "a b", sentences: &["a", "a b"] },
    Case { source: r#"%token STOP 00 "end" %% s: 'a' "end" STOP;"#, tokens: "a", sentences: &["a"] },
    Case {
        source: "%expect 0 %% s: %empty | s 'a' 'b' end | s end; end: ';' ';' ';' | YYEOF;",
        tokens: "a b ;",
        sentences: &["", "a b", "; ; ;", "a b ; ; ;", "; ; ; a b"],
    },
    // Start symbols.
    Case { source: "%start q\n%start p q %% p: 'a'; q: 'b';", tokens: "a b", sentences: &["b"] },
    Case { source: "%token A %start A start %% start: 'b';", tokens: "A b", sentences: &["A"] },
    // Mid-rule code.
    Case {
        source: "%expect 1 %% s: 'a' { } 'b' 'c' | 'a' 'b' 'd' | 'a' { } 'c';",
        tokens: "a b c d",
        sentences: &["a c", "a b d"],
    },
    Case { source: "%% s: { } 'a' 'b' | { } 'a' 'c';", tokens: "a b c", sentences: &["a b"] },
    Case { source: "%% s: 'a' { } { } 'b' | p 'b' 'c'; p: 'a';", tokens: "a b c", sentences: &["a b"] },
    // Precedence.
    Case {
        source: "%expect 1 %nonassoc '~' %% s: s '~' s %prec NONE | 'x' | NONE NONE NONE NONE;",
        tokens: "x ~ NONE",
        sentences: &["x", "x ~ x", "NONE NONE NONE NONE", "x ~ x ~ x"],
    },
    Case {
        source: "%nonassoc '<' '>' %% s: s '<' s | s '>' s %prec '>' | 'x'; %no-default-prec;",
        tokens: "x < >",
        sentences: &["x", "x < x", "x > x", "x < x < x", "x < x > x"],
    },
    Case {
        source: "%no_default_prec %nonassoc '<' %default-prec %% s: s '<' s | 'x';",
        tokens: "x <",
        sentences: &["x", "x < x"],
    },
    Case {
        source: "%precedence 'a' %precedence 'b' %% s: p 'a' 'a' | 'b' 'a' | q 'a' 'b' | 'a' 'a'; p: 'b'; q: 'a';",
        tokens: "a b",
        sentences: &["a a", "b a a"],
    },
    // Other kinds of parser.
    Case {
        source: "%define lr.type ielr %left 'a' %% s: 'a' p 'a' | 'b' p 'b'; p: 'a' | 'a' 'a';",
        tokens: "a b",
        sentences: &["a a a", "b a b", "b a a b"],
    },
    Case {
        source: "%glr-parser %% s: p 'b' 'c' | q 'b' 'd'; p: 'a'; q: %? { 1 } 'a';",
        tokens: "a b c d",
        sentences: &["a b c", "a b d"],
    },
];
