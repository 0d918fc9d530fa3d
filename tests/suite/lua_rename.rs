//! The scoping rules of `examples/lua-rename`. `cargo xtask suites` tries it on real files, against `luac`.

use cfg5_tests::{Folder, Output};

/// In each, `$` marks every mention of one local. The other `x` are something else.
const SCOPES: &[&str] = &[
    "local $ = x  -- x\nreturn --[[ x ]] $, 'x', [[x]]",
    "local x; local $ = x; return $",
    "local $; local x = $; return x",
    "do local $; $ = 1 end x = 2",
    "local $; if $ then local x = $.x elseif $ then f($) else $() end",
    "while x do local $; f($) end",
    "repeat local $ until $ and function() return $ end; f(x)",
    "local $; repeat do local x end until $",
    "local $; repeat f($) local x until x; f($)",
    "local function $() return $() end return $",
    "local $ = function() return x end return $",
    "local $; function $() end function $.x:x() return $ end",
    "function f(a, $, ...) return function() return $ end end f(x)",
    "local $; function f(x) return x end return $",
    "for $ = x, x, x do f($) end f(x)",
    "local $; for x = $, $, $ do f(x) end",
    "for k, $ in x, function() return x end do f($) end f(x)",
    "local $; t.x, t[$], $.x = t:x($), { x = $, [$] = $, $ }, $ { $ }",
    "local $; ::x:: goto x; $ 'x'",
    "local a <const>, $ <close>, b = x; f($)",
    "local $ <const> = 1; f($)",
    "local x, $; f($)",
    "local $, x; f(x)",
    "local x <close>, $; f($)",
    "\u{feff}#!/bin/x\r\nlocal $ = 'é'\r\n\tf('é',\t$ )\r\n",
];

fn build() -> Folder {
    let folder = Folder::default();
    folder.copy("examples/lua", ".");
    folder.copy("examples/lua-rename", ".");
    folder.run("gen lua.cfg5 -o lua.rs", "").expect_exit(0);
    folder.run("clippy-driver --edition=2024 -Dwarnings main.rs -o lua-rename", "").expect_exit(0);
    folder
}

/// A program with the local at `$`, its name, a new name, and part of the refusal.
const REFUSALS: &[(&str, &str, &str, &str)] = &[
    ("local $; print(1)", "x", "print", "the `print` at 1:10 would"),
    ("local y; local $; f(y)", "x", "y", "the `y` at 1:21 would"),
    ("local $; local y; f(x)", "x", "y", "the `x` at 1:21 would"),
    ("local $; function f(y) return x end", "x", "y", "the `x` at 1:31 would"),
    ("repeat local $ until y", "x", "y", "the `y` at 1:22 would"),
    ("local $; function t:m() return x end", "x", "self", "the `x` at 1:32 would"),
    ("function t:m($) return self end", "x", "self", "the `self` at 1:24 would"),
    ("local $; f()", "x", "_ENV", "the `f` at 1:10 would"),
    ("local $; f()", "_ENV", "x", "the `f` at 1:13 would"),
    ("function t:m() return $ end", "self", "this", "`self` of a method"),
    ("do local x end f($)", "x", "y", "is a global"),
    ("local x; t.$ = 1", "x", "y", "no variable"),
    ("local x -- $", "x", "y", "no variable"),
    ("local $ =", "x", "y", "in.lua:1:10"),
];

/// The same, with the result.
const ALLOWED: &[(&str, &str, &str, &str)] = &[
    ("local $ = y", "x", "y", "local y = y"),
    ("local $; f(x, t.y); local y; f(y)", "x", "y", "local y; f(y, t.y); local y; f(y)"),
    ("local $ <const> = 1; f(const)", "const", "close", "local close <const> = 1; f(close)"),
    ("function t:m($) return self end", "self", "x", "function t:m(x) return x end"),
    ("local $; function t.m() return self end", "self", "x", "local x; function t.m() return x end"),
    ("local $; function t:m() return self end", "self", "x", "local x; function t:m() return self end"),
    ("local $ -- x", "x", "x", "local x -- x"),
];

/// Renames the local at the `$` that has this offset. Each `$` stands for `old_name`.
fn rename(folder: &Folder, marked: &str, offset: usize, old_name: &str, new_name: &str) -> Output {
    folder.write("in.lua", marked.replace('$', old_name));
    let before = marked[..offset].replace('$', old_name);
    let (line, column) =
        (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
    cfg5_tests::run(
        folder.command("./lua-rename").args(["in.lua", &format!("{line}:{column}"), new_name]),
        b"",
    )
}

#[test]
fn renames_by_the_scoping_of_lua() {
    let folder = build();
    for marked in SCOPES {
        for (offset, _) in marked.match_indices('$') {
            let output = rename(&folder, marked, offset, "x", "fresh");
            assert_eq!(output.stdout(), marked.replace('$', "fresh"), "from {offset}: {}", output.stderr);
        }
    }
    let rename_first = |marked: &str, old, new| rename(&folder, marked, marked.find('$').unwrap(), old, new);
    for (marked, old_name, new_name, result) in ALLOWED {
        assert_eq!(rename_first(marked, old_name, new_name).expect_exit(0).stdout(), *result);
    }
    for (marked, old_name, new_name, message) in REFUSALS {
        let output = rename_first(marked, old_name, new_name).expect_exit(1).expect_message(message);
        assert_eq!(output.stdout(), "");
    }
    for no_name in
        ["", "end", "1a", "a b", "a,b", " a", "a--", "a.b", "é", "a=a", "a<const>", "function f()end"]
    {
        rename_first("local $", "x", no_name).expect_exit(1).expect_message("is not a name");
    }

    let deep = format!(
        "local $ {} f({}${}) {}",
        "do ".repeat(30_000),
        "(".repeat(30_000),
        ")".repeat(30_000),
        "end ".repeat(30_000)
    );
    assert!(rename_first(&deep, "x", "y").expect_exit(0).stdout() == deep.replace('$', "y"));

    folder.run("./lua-rename in.lua 1 y", "").expect_exit(1).expect_message("usage");
    folder.run("./lua-rename absent.lua 1:1 y", "").expect_exit(1).expect_message("cannot read absent.lua");
}
