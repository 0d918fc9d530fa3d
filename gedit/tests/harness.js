// Starts gedit in a scratch folder, and opens its page in headless Chromium.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { chromium } from "playwright-core";

export function launch() {
  const executablePath = ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, name)))
    .find((candidate) => fs.existsSync(candidate));
  assert(executablePath, "the browser tests need `chromium` on the PATH; on Debian: apt-get install chromium");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** `files` are written, and named on the command line in their order. */
export async function open(browser, files) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "gedit-"));
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const faults = [];
  let server;
  page.on("console", (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()));
  page.on(
    "pageerror",
    (error) =>
      /another program|no longer kept|history in .* is damaged/.test(error.message) || faults.push(error.stack),
  );
  page.on("dialog", (dialog) => dialog.accept());
  const editor = {
    page,
    read: (name) => fs.readFileSync(path.join(folder, name), "utf8"),
    write: (name, text) => fs.writeFileSync(path.join(folder, name), text),
    async start(names) {
      server?.kill();
      const env = { ...process.env, GEDIT_HISTORY: path.join(folder, "history.json") };
      server = spawn(process.env.GEDIT, [...names, "--no-open"], {
        cwd: folder,
        env,
        stdio: ["ignore", "pipe", "inherit"],
      });
      await page.goto(String(await once(server.stdout, "data")).trim());
    },
    async reload() {
      const earlier = faults.length;
      await page.reload();
      // The browser cancels the requests of the page that it leaves.
      faults.push(...faults.splice(earlier).filter((fault) => !fault.includes("gedit does not answer")));
    },
    async close() {
      await page.close();
      server.kill();
      fs.rmSync(folder, { recursive: true });
      assert.deepEqual(faults, []);
    },
    /** Waits for the texts of all that `selector` finds to be `expected`, or to match it. */
    shows: (selector, expected) =>
      eventually(async () => {
        const texts = await page.locator(selector).allTextContents();
        return expected instanceof RegExp ? texts.join("\n") : texts;
      }, expected),
  };
  for (const [name, text] of Object.entries(files)) editor.write(name, text);
  await editor.start(Object.keys(files));
  return editor;
}

export async function eventually(read, expected) {
  const isPattern = expected instanceof RegExp;
  for (let tries = 0; tries < 1000; tries++) {
    const found = await read();
    if (isPattern ? expected.test(found) : isDeepStrictEqual(found, expected)) return;
    await setTimeout(25);
  }
  (isPattern ? assert.match : assert.deepEqual)(await read(), expected);
}
