// The page, as a person uses it. `cargo test` runs this with GEDIT set to the program.

import assert from "node:assert/strict";
import fs from "node:fs";
import { after, test } from "node:test";
import { eventually, launch, open } from "./harness.js";

const browser = await launch();
after(() => browser.close());

const example = (name) => fs.readFileSync(new URL(`../gallery/${name}`, import.meta.url), "utf8");
const MATRIX = example("anbncn/matrix.cfg5");
const CHOSEN = '#steps [aria-current="true"] > *';
const [GRAMMAR, INPUT] = ["#grammar textarea", "#input textarea"];

function scenario(name, files, body) {
  test(name, async (context) => {
    const editor = await open(browser, files);
    context.after(editor.close);
    await body(editor);
  });
}

scenario(
  "an error is underlined, reached and fixed",
  { "g.cfg5": "# ž😀\r\n<s> -> a <tial>\r\n<tail> -> b\r\n", "in.txt": "ab" },
  async ({ page, shows }) => {
    await shows("#grammar .is-error", ["<tial>"]);
    await shows("#grammar .is-comment", /^# ž😀 ?$/);
    await page.click("#problems .error .link");
    await page.keyboard.type("<tail>");
    await shows("#grammar-status", ["✓ context-free grammar, predictive method"]);
    await shows("#grammar .is-error", []);
    await shows("#verdict", ["✓ Accepted"]);
    await page.fill(INPUT, "aa");
    await shows("#verdict", /Rejected at 1:2: unexpected "a", expected "b"/);
  },
);

scenario(
  "the output of a finite grammar grows with the steps",
  {
    "g.cfg5": '@Method finite\n@Stack S\n<s> -> @emit("<b>") a => S a @emit(pop(S)) b | @emit("?") a a c\n',
    "in.txt": "aab",
  },
  async ({ page, shows }) => {
    await shows("#grammar-status", ["✓ context-free grammar, finite method"]);
    await shows("#output", ["<b>a"]);
    for (const text of ["", "", "<b>", "<b>", "<b>", "<b>"]) {
      await page.click("#step");
      await shows("#output", [text]);
    }
    await shows("#user-stacks", ['S (1) "a"']);
    await page.click("#step");
    await shows("#output ins", ["a"]);
    await shows("#user-stacks", ["S (0) "]);
    await page.fill(INPUT, "aac");
    await page.click("#finish");
    await shows("#output", ["?"]);
  },
);

scenario(
  "the matrix example is stepped to the end and back",
  { "g.cfg5": MATRIX, "in.txt": "aabbcc" },
  async ({ page, shows }) => {
    const both = "<as> <bs>";
    const rows = [
      ["<word>", "", '"a"', 'expand <word> -> "a" <as> "b" <bs> "c"'],
      ['"a" <as> "b" <bs> "c"', both, '"a"', 'match "a"'],
      ['<as> "b" <bs> "c"', both, '"a"', 'expand $more, more, plant: <as> -> "a" <as>'],
      ['"a" <as> "b" "b" <bs> "c" "c"', both, '"a"', 'match "a"'],
      ['<as> "b" "b" <bs> "c" "c"', both, '"b"', "expand $stop, stop, close: <as> -> e"],
      ['"b" "b" "c" "c"', "", '"b"', 'match "b"'],
      ['"b" "c" "c"', "", '"b"', 'match "b"'],
      ['"c" "c"', "", '"c"', 'match "c"'],
      ['"c"', "", '"c"', 'match "c"'],
      ["", "", "end of input", "accept"],
    ].map((cells, at) => [String(at + 1), ...cells]);
    await shows("#position", ["10 steps"]);
    for (const row of rows) {
      await page.click("#step");
      await shows(CHOSEN, row);
    }
    await shows("#tree .left", ["1", "2", "4", "3", "5"]);
    await shows("#tree .order", ["1", "2", "3", "4", "5"]);
    await page.keyboard.press("ArrowLeft");
    await shows(CHOSEN, rows[8]);

    await page.keyboard.press("Home");
    await shows(CHOSEN, rows[0]);
    await page.keyboard.press("t");
    await shows(CHOSEN, rows[2]);
    await shows("#stack .landing", ["<bs>↳ deep $plant"]);
    await shows("#cell .lit", ["2"]);
    await shows("#options .note", /✓ applies.*\n✗ it does not predict/);
    await shows("#input .paint .is-consumed", ["a"]);
    await shows("#input .paint .is-current", ["a"]);
    await shows("#tree .terminal", ["a"]);
    await page.click("#steps .clickable >> nth=4");
    await shows("#input .paint .is-consumed", ["aa"]);
    await page.keyboard.press("Escape");
    await shows("#input .paint .is-current", []);
  },
);

scenario(
  "saving survives a reload, and keeps line ends",
  { "g.cfg5": "\ufeff<s> -> a\r\n# one\n", "in.txt": "a" },
  async ({ page, shows, read, write }) => {
    await shows("#verdict", ["✓ Accepted"]);
    await page.fill(GRAMMAR, "<s> -> a\n | b\n# one\n");
    await page.fill(INPUT, "b");
    await page.keyboard.press("Control+s");
    await shows("#notice", ["✓ Saved in.txt"]);
    assert.deepEqual([read("g.cfg5"), read("in.txt")], ["\ufeff<s> -> a\r\n | b\r\n# one\n", "b"]);
    await page.reload();
    await eventually(() => page.inputValue(GRAMMAR), "<s> -> a\n | b\n# one\n");

    write("in.txt", "theirs");
    await page.fill(INPUT, "mine");
    await page.click("#save");
    await shows("#dialog-title", ["Another program has changed in.txt"]);
    assert.equal(read("in.txt"), "theirs");
    await page.click("text=Overwrite it");
    await eventually(() => read("in.txt"), "mine");
  },
);

scenario(
  "markup is shown as text",
  { "g.cfg5": '@Lex Any "[^ ]+"\n@Ignore " "\n@Stack All\n<script> -> (Any => All)* # <img src=x>' },
  async ({ page, shows }) => {
    const markup = "<script> document.title='run' </script>";
    await page.fill(INPUT, markup);
    await shows("#input .paint", [`${markup} `]);
    await shows("#tree .terminal", /^<script>\n/);
    await shows("#actions .row >> nth=0", ['push All "<script>"']);
    await shows("#user-stacks", /All \(3\) "<\/script>"/);
    assert.equal(await page.locator("main script, main img").count(), 0);
    assert.equal(await page.title(), "g.cfg5 – gedit");
  },
);

scenario(
  "a conflict is analysed, and its example loaded",
  { "g.cfg5": "<s> -> x <t>\n<t> -> a b | a c*\n@Method predictive" },
  async ({ page, shows }) => {
    await page.click("#problems .example");
    await eventually(() => page.inputValue(INPUT), "xa");
    await page.click("role=tab[name='LL table']");
    await shows("#whole-table .several", ["2,3"]);
    await page.click("role=tab[name='Sets']");
    await shows("#sets .clickable >> nth=1 >> span", ["<t>", "no", '{ "a" }', "{ $ }"]);
    await page.click("role=tab[name='Rules']");
    await shows("#rules .row", /<t_star> -> e +\(synthetic\)/);
    await page.click("role=tab[name='Diagrams']");
    await shows("#diagrams text", ["x", "<t>", "a", "b", "a", "c"]);
  },
);

scenario(
  "an example is never saved over a file, and work survives a restart",
  { "g.cfg5": "<s> -> a" },
  async ({ page, shows, read, start }) => {
    await shows("#grammar-status", /✓/);
    await page.fill(GRAMMAR, "<s> -> unsaved");
    await page.click("#show-gallery");
    await page.click(".card:has-text('json/json.cfg5')");
    await shows("#verdict", ["✓ Accepted"]);
    const [saved] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    assert.deepEqual([saved.suggestedFilename(), read("g.cfg5")], ["json.cfg5", "<s> -> a"]);

    await page.click("#show-export");
    const [parser] = await Promise.all([page.waitForEvent("download"), page.click(".card:has-text('Java')")]);
    const className = parser.suggestedFilename().replace(/\.java$/, "");
    assert.match(fs.readFileSync(await parser.path(), "utf8"), new RegExp(`public abstract class ${className}\\b`));

    await start([]);
    await eventually(() => page.inputValue(GRAMMAR), "<s> -> unsaved");
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.click("#input .open")]);
    await chooser.setFiles({
      name: "wide.txt",
      mimeType: "text/plain",
      buffer: Buffer.from("\ufeffunsaved", "utf16le"),
    });
    await shows("#verdict", ["✓ Accepted"]);
  },
);

scenario(
  "work that the history cannot keep is replaced only by consent",
  { "g.cfg5": "<s> -> a" },
  async ({ page, shows, write }) => {
    await shows("#grammar-status", /✓/);
    write("history.json", "damaged");
    await page.fill(GRAMMAR, "<s> -> mine");
    await page.click("#show-gallery");
    page.removeAllListeners("dialog");
    const declined = page.waitForEvent("dialog").then((dialog) => dialog.dismiss());
    await Promise.all([declined, page.click(".card:has-text('json/json.cfg5')")]);
    await page.fill(INPUT, "mine");
    await shows("#verdict", ["✓ Accepted"]);
    await shows("#samples button", []);
  },
);

scenario(
  "a drawing is dragged without a click, and zoomed",
  { "g.cfg5": MATRIX, "in.txt": "aabbcc" },
  async ({ page, shows }) => {
    await shows("#tree .order", ["1", "2", "3", "4", "5"]);
    const read = (selector, name) => () => page.locator(selector).first().getAttribute(name);
    const place = read("#tree .nonterminal", "transform");
    const before = await place();
    await page.hover("#tree .nonterminal rect >> nth=0", { force: true });
    await page.mouse.down();
    await page.mouse.move(700, 300, { steps: 5 });
    await page.mouse.up();
    await eventually(async () => (await place()) !== before, true);
    await shows("#position", ["10 steps"]);

    await page.click("role=tab[name='Automata']");
    await shows("#graph-size", /states/);
    const width = read("#graph svg", "width");
    const whole = Number(await width());
    await page.hover("#graph");
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, 200);
    await eventually(async () => Number(await width()) < whole, true);
  },
);

scenario(
  "deep nesting is drawn only where visible",
  {
    "g.cfg5": '@Ignore "\\n"\n<s> -> [ <s> ] | e',
    "in.txt": ["[", "]"].map((end) => `${end.repeat(100)}\n`.repeat(1000)).join(""),
  },
  async ({ page, shows }) => {
    await shows("#position", ["300,002 steps"]);
    await shows(CHOSEN, /^300002\n.*accept$/s);
    await shows("#tree .terminal", /\]/);
    assert((await page.locator("main *").count()) < 2000);
    await page.click("role=tab[name='Sets']");
    await page.fill(INPUT, "[".repeat(50));
    await shows("#verdict", /Rejected/);
    await shows("#position", /^\d{3} steps$/);
    await page.click("role=tab[name='Parser']");
    await shows(CHOSEN, /error unexpected end of input/);
  },
);

scenario(
  "a runaway grammar is stopped",
  {
    "g.cfg5": `<s> -> (x <n0>)*\n${Array.from({ length: 17 }, (_, n) => `<n${n}> -> <n${n + 1}> <n${n + 1}>\n`).join("")}<n17> -> e`,
  },
  async ({ page, shows }) => {
    await shows("#verdict", ["✓ Accepted"]);
    await page.fill(INPUT, "x".repeat(50_000));
    await shows("#verdict", /Parsing/);
    await page.click("#stop");
    await shows("#verdict", /Stopped/);
    await page.fill(INPUT, "y");
    await shows("#verdict", /Rejected/);
  },
);

scenario(
  "a program's deep step is explained, and the tree is linked to the input",
  { "g.cfg5": example("anbncn/program.cfg5"), "in.txt": "aabbcc" },
  async ({ page, shows }) => {
    await shows("#verdict", ["✓ Accepted"]);
    await page.hover("#tree .deep rect >> nth=0", { force: true });
    await shows("#input .paint .is-linked", /^b+$/);
    await page.click("#tree .deep rect >> nth=0", { force: true });
    await shows(CHOSEN, /\ndeep \$/);
    await shows("#options .note", /applies further down/);
    await shows("#stack .landing", /deep/);
    await page.click(INPUT, { modifiers: ["Alt"], position: { x: 17, y: 14 } });
    await shows("#input .paint .is-consumed", ["aab"]);
  },
);

const SUMS = '<E> -> <E> \\+ <T> @emit("+") | <T>\n<T> -> n @emit("n")\n';
const TABS = "#tabs > :not([hidden])";

scenario("an LR parse is stepped by shifts and reductions", { "g.cfg5": SUMS, "in.txt": "n+n" }, async (editor) => {
  const { page, shows } = editor;
  const rows = [
    ["0", '"n"', "shift 1"],
    ['0 "n" 1', '"+"', 'reduce <T> -> "n"'],
    ["0 <T> 3", '"+"', "reduce <E> -> <T>"],
    ["0 <E> 2", '"+"', "shift 4"],
    ['0 <E> 2 "+" 4', '"n"', "shift 1"],
    ['0 <E> 2 "+" 4 "n" 1', "end of input", 'reduce <T> -> "n"'],
    ['0 <E> 2 "+" 4 <T> 5', "end of input", 'reduce <E> -> <E> "+" <T>'],
    ["0 <E> 2", "end of input", "accept"],
  ].map((cells, at) => [String(at + 1), ...cells]);
  await shows("#position", ["8 steps"]);
  for (const row of rows) {
    await page.click("#step");
    await shows(CHOSEN, row);
  }
  await shows("#output", ["nn+"]);
  await shows("#tree .order", ["4", "2", "3", "1"]);

  await page.click("#back");
  await shows("#stack .rewritten > span", ["<T>", '"+"', "<E>"]);
  await shows("#stack .state", ["5", "4", "2", "0"]);
  await shows("#options .taken > span", ['<E> -> <E> "+" <T> •', '$ "+"']);
  await shows("#lr-cell .lit", ["r1"]);
  await shows("#output", ["nn"]);
  await shows("#tree .order", ["2", "3", "1"]);

  await page.keyboard.press("Home");
  await shows("#options .taken > :first-child", ['<T> -> • "n"']);
  await page.keyboard.press("t");
  await shows(CHOSEN, rows[1]);
  await shows("#tree text", ["n"]);
  await page.click("#stack .state >> nth=0");
  await shows("#state-title", ["State 1"]);

  await page.click("role=tab[name='Parser']");
  await page.fill(INPUT, "n++");
  await shows(CHOSEN, /error unexpected "\+"/);
  await shows("#tree .terminal", ["+", "n"]);
  await page.fill(GRAMMAR, "<s> -> n \\+ \\+");
  await shows("#steps .head > *", ["#", "Stack", "Context", "Lookahead", "Operation"]);
});

scenario("an LR conflict is followed through the automaton", { "g.cfg5": "<b> -> <b> x <b> | n" }, async (editor) => {
  const { page, shows } = editor;
  await shows(TABS, ["Parser", "Rules", "Sets", "Item sets", "LR table", "LL table", "Diagrams", "Automata"]);
  await page.click("role=tab[name='LR table']");
  await shows("#lr-table .conflict", ["s3/r1"]);
  await page.click("#lr-table .conflict .kind-shift");
  await shows("#items .kernel > *", ["kernel", '<b> -> <b> "x" • <b>', '$ "x"']);
  await shows("#items .closure > :nth-child(2)", ['<b> -> • <b> "x" <b>', '<b> -> • "n"']);
  await page.click("#transitions .clickable:has-text('<b>')");
  await shows("#conflicts", ['✗ On "x": shift 3, or reduce <b> -> <b> "x" <b>']);
  await page.fill("#state-number", "0");
  await shows("#state-title", ["State 0"]);
  await page.click("#item-sets .next-conflict");
  await shows('#states [aria-current="true"] .conflict', ["4 ✗"]);

  await page.fill(GRAMMAR, "<s> -> a");
  await shows(TABS, ["Parser", "Rules", "Sets", "LL table", "Item sets", "LR table", "Diagrams", "Automata"]);
  await shows("#item-sets .lr-size", ["3 states, no conflicts"]);
  await page.fill(GRAMMAR, MATRIX);
  await shows(TABS, ["Parser", "Rules", "Sets", "LL table", "Diagrams", "Automata"]);
  await shows('#tabs [aria-selected="true"]', ["LL table"]);
});

const CONFIGURATION = '#configurations [aria-current="true"] > *';

scenario(
  "the automata of a grammar are drawn and stepped",
  { "g.cfg5": '<E> -> <E> "<b>" n | n', "in.txt": "n<b>n" },
  async ({ page, shows }) => {
    await shows("#verdict", ["✓ Accepted"]);
    await page.click("role=tab[name='Automata']");
    await shows('#kinds [aria-pressed="true"]', ["LR"]);
    for (const key of "tt") await page.keyboard.press(key);
    await shows("#graph .current text:last-child", ['<E> -> <E> "<b>" • "n"']);
    await shows("#graph text.taken", ["<E>", '"<b>"']);
    await page.click("#kinds >> text=Scanner");
    await shows("#graph .current text:last-child", ['"n"']);
    await page.click("#kinds >> text=Finite");
    await shows("#graph-note", /Not shown: the method is not finite/);

    await page.click("#kinds >> text=Top-down");
    await shows("#position", ["6 steps"]);
    for (const key of ["Home", "ArrowRight"]) await page.keyboard.press(key);
    await shows(CONFIGURATION, /^2\n\$1: .*\nq\nn<b>n\n<E> .* n\nε$/);
    await shows("#graph text.taken", /^1: ε, <E> \/ <E>/);
    const [file] = await Promise.all([page.waitForEvent("download"), page.click("#graph-dot")]);
    assert.equal(file.suggestedFilename(), "g-top-down.dot");
    await page.click("role=tab[name='Parser']");
    await shows("#parser #position", ["step 4 of 6"]);
  },
);

scenario("a .pda file is fixed and run", { "m.pda": "p, a -> q\n", "in.txt": "a" }, async ({ page, shows }) => {
  await shows("#problems", /needs final states/);
  await shows(TABS, ["Automata"]);
  await page.fill(GRAMMAR, "@Final q\np, a -> q\n");
  await shows("#grammar-status", ["✓ finite automaton"]);
  await shows("#graph .final", ["q"]);
  await page.fill(INPUT, "aa");
  await shows("#verdict", /Rejected at 1:2/);

  await page.click("#show-gallery");
  await page.click(".card:has-text('interleave.pda') >> nth=-1");
  await shows("#verdict", ["✓ Accepted"]);
  await page.click("#finish");
  await shows(CONFIGURATION, /\nC\nε\nε\nabcabcabc$/);
  await shows("#graph .current", ["C"]);
  await page.click("#show-gallery");
  await page.click(".card:has-text('json/json.cfg5')");
  await shows('#tabs [aria-selected="true"]', ["Parser"]);
  await shows("#tree .terminal", /./);
});
