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
  async ({ page, shows, read, write, reload }) => {
    await shows("#verdict", ["✓ Accepted"]);
    await page.fill(GRAMMAR, "<s> -> a\n | b\n# one\n");
    await page.fill(INPUT, "b");
    await page.keyboard.press("Control+s");
    await shows("#notice", ["✓ Saved in.txt"]);
    assert.deepEqual([read("g.cfg5"), read("in.txt")], ["\ufeff<s> -> a\r\n | b\r\n# one\n", "b"]);
    await reload();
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
    await shows('#outline [aria-current="true"]', /\[/);
    await page.click(INPUT);
    await page.keyboard.press("Control+End");
    await shows('#outline [aria-current="true"]', ["]"]);
    await page.click("#as-drawing");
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
  await page.click("#finish");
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

const README_GRAMMAR = /```cfg5 title=insert.cfg5\n([^`]*)```/.exec(
  fs.readFileSync(new URL("../../README.md", import.meta.url), "utf8"),
)[1];
const box = (page, selector) => page.locator(selector).boundingBox();

scenario("no line of a grammar is cut off", { "g.cfg5": README_GRAMMAR }, async ({ page, shows }) => {
  const heights = () => page.$$eval("#grammar .paint > div", (lines) => lines.map((line) => line.offsetHeight));
  const overflow = () => page.$eval(GRAMMAR, (area) => area.scrollWidth - area.clientWidth);
  await shows("#grammar-status", /✓/);
  assert.deepEqual([new Set(await heights()), await overflow()], [new Set([19]), 0]);

  // The colours lie under the text only if both wrap alike.
  await page.fill(GRAMMAR, example("xml/xml.cfg5"));
  await shows("#grammar-status", /context-free/);
  const painted = (await heights()).reduce((sum, height) => sum + height);
  assert.deepEqual([painted + 12, await overflow()], [await page.$eval(GRAMMAR, (area) => area.scrollHeight), 0]);
});

scenario("every divider moves by pointer and by keyboard", { "g.cfg5": SUMS, "in.txt": "n" }, async (editor) => {
  const { page, shows } = editor;
  await shows("#position", ["4 steps"]);
  const moved = new Set();
  for (const tab of await page.locator(TABS).all()) {
    await tab.click();
    if ((await tab.textContent()) === "Automata") {
      await page.click("#kinds >> text=Top-down");
      await page.waitForSelector("#trace-divider");
    }
    for (const id of await page.locator(".divider:visible").evaluateAll((all) => all.map((one) => one.id))) {
      if (moved.has(id)) continue;
      moved.add(id);
      const start = await box(page, `#${id}`);
      const [axis, key] = start.width < start.height ? ["x", "ArrowLeft"] : ["y", "ArrowUp"];
      const shift = async () => Math.round((await box(page, `#${id}`))[axis] - start[axis]);
      const [x, y] = [start.x + start.width / 2, start.y + start.height / 2];
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x + 30, y + 30);
      await page.mouse.up();
      assert.equal(await shift(), 30, id);
      await page.keyboard.press(key);
      assert.equal(await shift(), 10, id);
      await page.keyboard.press("Enter");
      assert.equal(await shift(), 0, id);
    }
  }
  assert.equal(moved.size, await page.locator(".divider").count());
  await page.click("role=tab[name='Parser']");
  await shows("#position", ["4 steps"]);
});

scenario(
  "a large tree is an outline that folds and follows the cursor, and its drawing fits",
  { "g.cfg5": example("lua/lua.cfg5"), "in.txt": `${"print(1 + 2)\n".repeat(60)}return last\n` },
  async ({ page, shows }) => {
    const current = '#outline [aria-current="true"] > :last-child';
    await shows(current, ["print"]);
    await page.click("#fold-all");
    await shows('#outline [aria-expanded="false"] > :last-child >> nth=1', ["print(1 + 2)"]);
    await page.click('#outline [aria-expanded="false"] .marker >> nth=1');
    await shows("#input .paint .is-linked", ["print(1 + 2)"]);
    await page.keyboard.press("ArrowDown");
    await shows("#input .paint .is-linked", ["print"]);
    await page.click(INPUT);
    await page.keyboard.press("Control+End");
    await shows(current, ["last"]);
    for (const key of ["F9", "F9"]) await page.keyboard.press(key);
    await shows(current, ["("]);
    await page.keyboard.press("Escape");

    await page.click("#as-drawing");
    await page.click("#tree-fit");
    await page.waitForSelector("#tree .sketch");
    const [panel, drawn] = [await box(page, "#tree"), await box(page, "#tree .sketch.edges")];
    assert(drawn.width > panel.width * 0.8 && drawn.width <= panel.width && drawn.height <= panel.height);
    await page.click("#tree");
    await shows("#tree .nonterminal", /</);
  },
);

scenario("a new grammar and an edited example get names of their own", {}, async ({ page, shows, start }) => {
  const saved = async (act) => {
    const [file] = await Promise.all([page.waitForEvent("download"), act()]);
    return [file.suggestedFilename(), fs.readFileSync(await file.path(), "utf8")];
  };
  const answer = async (name) => {
    await page.fill("#dialog input", name);
    await page.keyboard.press("Enter");
  };
  await shows("#verdict", ["✓ Accepted"]);
  await page.fill(GRAMMAR, "<s> -> first");
  await page.click("#new");
  await shows("#grammar .name", ["untitled.cfg5"]);
  assert.deepEqual([await page.inputValue(GRAMMAR), await page.inputValue(INPUT)], ["", ""]);
  await page.keyboard.type("<s> -> b");
  assert.deepEqual(await saved(() => page.click("#save")), ["untitled.cfg5", "<s> -> b"]);
  await page.click("#rename");
  await answer("second");
  await page.click("#show-history");
  await shows(".card b", ["second.cfg5", "Edited copy of anbncn/matrix.cfg5"]);

  await page.click(".card >> nth=1");
  await eventually(() => page.inputValue(GRAMMAR), "<s> -> first");
  await page.click("#save");
  assert.deepEqual(await saved(() => answer("first")), ["first.cfg5", "<s> -> first"]);
  await page.click("#show-history");
  await shows(".card b >> nth=0", ["first.cfg5"]);
  await start([]);
  await shows("#grammar .name", ["first.cfg5"]);
});

scenario("New leaves the file on disk alone, and keeps what was typed", { "g.cfg5": "<s> -> a" }, async (editor) => {
  const { page, shows, read, write } = editor;
  const old = { name: "old.cfg5", text: "<s> -> old", path: null };
  write("history.json", JSON.stringify({ version: 1, entries: [{ id: "1", time: 0, grammar: old, input: old }] }));
  await shows("#grammar-status", /✓/);
  await page.fill(GRAMMAR, "<s> -> typed");
  await page.click("#new");
  await shows("#grammar .name", ["untitled.cfg5"]);
  await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  assert.equal(read("g.cfg5"), "<s> -> a");
  await page.click("#show-history");
  await shows(".card", /^The files on disk.*\ng.cfg5.*<s> -> typed.*\nold.cfg5.*<s> -> old/);
});

scenario("the example of a conflict shows both trees", { "g.cfg5": "<E> -> <E> - <E> | n" }, async (editor) => {
  const { page, shows } = editor;
  await page.click("role=tab[name='LR table']");
  await page.click("#problems .example");
  await shows("#readings-title:visible", ["Two trees for one input"]);
  await shows("#readings .next", ["-", "-"]);
  await shows("#problems", /^[^`]+$/);
  await page.fill(GRAMMAR, "<s> -> <a> x y | <b> x z\n<a> -> n\n<b> -> n");
  await shows("#readings-title", ["No tree"]);
  await page.click("#problems .example");
  await shows("#readings-title", ["Two inputs that begin alike"]);
  await shows("#readings code", /^(nxy\nnxz|nxz\nnxy)$/);
  await page.fill(GRAMMAR, "<s> -> n x (y | z)");
  await shows("#verdict", ["✓ Accepted"]);
  await shows("#readings-title:visible", []);

  await page.click("role=tab[name='LL table']");
  await shows("#legend .clickable > :first-child", ["1", "syn2", "syn3"]);
});

scenario("the examples are grouped, practical ones first", {}, async ({ page, shows }) => {
  await shows("#verdict", ["✓ Accepted"]);
  await page.click("#show-gallery");
  await shows("#dialog h3 >> nth=0", ["File formats and languages"]);
  await shows("#dialog h3 >> nth=-1", ["Automata"]);
  await shows(".card b >> nth=0", ["json/json.cfg5"]);
  const files = fs.readdirSync(new URL("../gallery/", import.meta.url), { recursive: true });
  assert.equal(await page.locator(".card").count(), files.filter((name) => /\.(cfg5|pda)$/.test(name)).length + 1);
  assert.doesNotMatch(await page.textContent("#dialog-body"), /`/);
});

scenario(
  "a lone CR ends a line, and is kept",
  { "g.cfg5": '@Ignore "\\s"\n<s> -> a*', "in.txt": "a\ra\na\rb" },
  async ({ page, shows, read }) => {
    await shows("#verdict", /Rejected at 4:1/);
    await shows("#input .paint > :nth-child(4) .is-error", ["b"]);
    await page.fill(INPUT, "a\n\na\nb");
    await shows("#input .name", /unsaved/);
    await page.click("#save");
    await eventually(() => read("in.txt"), "a\r\n\na\rb");
    await shows("#input .paint > :nth-child(4) .is-error", ["b"]);
  },
);

const NAMED = String.raw`@Main <file> <expr>
@Lex Number "[0-9]+"
@Lex Comment "#[^\n]*"
@Ignore Comment
@Ignore "\s+"
@Left \+
@Macro list(X, Sep) -> X (Sep X)*
<file> -> [ @list(<expr>, ",")?@items ]
<expr> -> <expr>@left \+ <expr>@right @node(Sum)
        | Number@value @node(Literal)
`;

scenario("fields, node names and macros are shown", { "g.cfg5": NAMED, "in.txt": "[1+2]" }, async ({ page, shows }) => {
  await shows("#tree .field", ["items", "left", "right", "value", "value"]);
  await shows("#tree .node-name", ["Sum", "Literal", "Literal"]);
  await page.click("#as-outline");
  await shows("#outline .field", ["items:", "left:", "value:", "right:", "value:"]);
  await shows("#outline .node-name", ["Sum", "Literal", "Literal"]);
  await shows("#grammar .is-parameter", ["X", "Sep", "X", "Sep", "X"]);
  await page.click("role=tab[name='Diagrams']");
  await shows("#diagrams .caption", ["@list items", "left", "right", "value"]);
  await shows("#diagrams .node", ["Sum", "Literal"]);
  await page.click("role=tab[name='Rules']");
  await page.click(`#rules .row:has-text('"," <expr>@items')`);
  const selected = (area) => area.value.slice(area.selectionStart, area.selectionEnd);
  await eventually(() => page.locator(GRAMMAR).evaluate(selected), "Sep X");
});

scenario(
  "ignored text is shown, as text",
  { "g.cfg5": NAMED, "in.txt": "[1 #<b>x</b>\n]" },
  async ({ page, shows }) => {
    await shows("#verdict", ["✓ Accepted"]);
    await page.click("#show-ignored");
    await shows("#tree .ignored text", ["␣", "#<b>x</b>", "↵"]);
    await page.click("#as-outline");
    await shows("#outline .lexeme", ["ignored", "Comment", "ignored"]);
    await shows("#outline .lexeme + *", ["␣", "#<b>x</b>", "↵"]);
    await page.click("#show-ignored");
    await shows("#outline .lexeme", []);
  },
);

scenario("every view follows the chosen start", { "g.cfg5": NAMED, "in.txt": "1+2" }, async ({ page, shows }) => {
  await shows("#verdict", /Rejected at 1:1/);
  await page.selectOption("#start-symbol", "<expr>");
  await shows("#verdict", ["✓ Accepted"]);
  await shows("#tree .node-name", ["Sum", "Literal", "Literal"]);
  await page.click("role=tab[name='Item sets']");
  await shows("#state-title", ["State 1"]);
  await shows("#items .kernel", /start -> • <expr>/);

  await page.fill(GRAMMAR, `${NAMED}<`);
  await shows("#grammar-status", /1 error/);
  await page.fill(GRAMMAR, NAMED);
  await shows("#verdict", ["✓ Accepted"]);

  await page.fill(GRAMMAR, "@Main <s> <t>\n<s> -> x\n<t> -> <t>@left - <t>@right | n");
  await shows("#start-symbol option:checked", ["<s>"]);
  await page.click("#problems .example");
  await shows("#start-symbol option:checked", ["<t>"]);
  await shows("#readings-title", ["Two trees for one input"]);
  await shows("#readings .field", /left/);

  await page.fill(GRAMMAR, "<s> -> x");
  await eventually(() => page.isVisible("#start-choice"), false);
});
