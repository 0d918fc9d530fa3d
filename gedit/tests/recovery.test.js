// An input with several errors, as a person mends it. `cargo test` runs this with GEDIT set to the program.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, launch, open } from "./harness.js";

const SETTINGS = String.raw`@Main <file> <setting>
@Lex Name "[a-z😀<>]+"
@Lex Number "[0-9]+"
@Ignore "\s+"
<file> -> <setting>*
<setting> -> Name = Number ;`;
const INPUT = "#input textarea";

test("every error is marked, reached, shown in the tree and repaired", async (context) => {
  const browser = await launch();
  const editor = await open(browser, { "g.cfg5": SETTINGS, "in.txt": "😀 = <b> 1;\r\nb = 2;\r\nc = 3 d = 4;" });
  context.after(() => editor.close().finally(() => browser.close()));
  const { page, shows, read } = editor;
  const isRepaired = () => page.isVisible("#repaired-hint");

  await shows("#verdict", ["✗ Rejected at 1:5, with 2 errors"]);
  await shows("#input .paint .is-error", ["<b>", "d"]);
  await shows("#errors .link", /^1:5: unexpected Name "<b>".*\n3:7: unexpected Name "d"/);
  await shows("#errors .repair", /"<b>" is one too many\n.*";" is missing/);
  await page.click("#errors .link >> nth=1");
  assert.equal(await page.$eval(INPUT, (area) => area.selectionStart), 25);

  await eventually(isRepaired, true);
  await page.click("#as-drawing");
  await page.click("#errors .link >> nth=1");
  await shows("#tree .missing text", ['";" missing']);
  await page.click("#errors .link >> nth=0");
  await shows("#tree .skipped text", ["<b> skipped"]);
  await page.click("#as-outline");
  await shows("#outline .skipped > :is(.repair, .spelling)", ["skipped", "<b>"]);
  await page.click("#errors .link >> nth=1");
  await shows("#outline .missing > :is(.repair, .spelling)", ["missing", '";"']);

  await page.click("#finish");
  await eventually(isRepaired, false);
  await shows("#outline .is-terminal", ["😀", "="]);
  await page.click("#stop");
  await eventually(isRepaired, true);

  await page.click("#errors .apply >> nth=0");
  await shows("#verdict", /^✗ Rejected at 3:7: unexpected Name "d".*";" is missing/);
  await shows("#errors li", []);
  await page.keyboard.press("Control+z");
  await shows("#verdict", /with 2 errors/);
  await page.click("#errors .apply >> nth=1");
  await page.click("#verdict .apply");
  await shows("#verdict", ["✓ Accepted"]);
  await shows("#input .paint .is-error", []);
  await page.click("#save");
  await eventually(() => read("in.txt"), /^😀 = +1;\r\nb = 2;\r\nc = 3 ?; ?d = 4;$/);

  await page.fill(INPUT, "a = 1");
  await page.selectOption("#start-symbol", "<setting>");
  await page.click("#show-ignored");
  await shows("#outline .row > :last-child", ["a = 1", "a", "␣", "=", "␣", "1", '";"']);
  await shows("#outline .is-nonterminal:not(:empty)", ["<setting>"]);

  await page.fill(INPUT, "a = = 1 1;");
  await page.fill("#grammar textarea", `@Method general\n${SETTINGS}`);
  await eventually(isRepaired, false);
  await shows("#input .paint .is-error", ["="]);
  await shows("#input .apply", []);
});
