// Where texts come from: the command line, the gallery, the history and other files.

import { card, showDialog } from "./dialog.js";
import { grammar, input, knowExamples, save, titleOf } from "./documents.js";
import { button, download, element, find, notify } from "./dom.js";
import { showGallery, summary } from "./gallery.js";
import { askName } from "./naming.js";
import { call } from "./server.js";
import { chooseStart } from "./starts.js";

const REMEMBER_AFTER_MS = 800;
const NO_GRAMMAR = { name: "untitled.cfg5", text: "" };
const NO_INPUT = { name: "input.txt", text: "" };

let workId = crypto.randomUUID();
let isRemembered = true;
let timer = 0;

async function remember() {
  clearTimeout(timer);
  if (isRemembered) return;
  const work = { id: workId, time: Date.now(), grammar: grammar.source, input: input.source };
  await call("remember", { work });
  isRemembered = work.grammar.text === grammar.editor.text && work.input.text === input.editor.text;
}

export function noteEdit() {
  grammar.showName();
  input.showName();
  find("#rename").hidden = grammar.isTied;
  if (!grammar.isEdited && !input.isEdited) return;
  isRemembered = false;
  clearTimeout(timer);
  timer = setTimeout(remember, REMEMBER_AFTER_MS);
}

/**
 * What is replaced goes into the history first. Returns false if that fails and the user keeps it instead.
 * @param {Partial<Record<Role, Source>>} sources
 */
export async function replace(sources) {
  const isKept = await remember().then(
    () => true,
    (error) => confirm(`Your text could not be kept: ${error.message}. Replace it anyway?`),
  );
  if (!isKept) return false;
  workId = crypto.randomUUID();
  if (sources.grammar) {
    find("#samples").replaceChildren();
    chooseStart(null);
    grammar.load(sources.grammar);
    makeRoomForGrammar();
  }
  if (sources.input) input.load(sources.input);
  isRemembered = true;
  notify("");
  return true;
}

/** Sizes the pane for the longest rule, unless the user has moved its divider. Longer lines wrap. */
function makeRoomForGrammar() {
  const rules = grammar.editor.shown.split("\n").filter((line) => !line.trimStart().startsWith("#"));
  const columns = rules.reduce((most, line) => Math.max(most, line.length), 0);
  find("main").style.setProperty("--grammar-width", `${grammar.editor.widthFor(columns)}px`);
}

async function startNew() {
  if (await replace({ grammar: NO_GRAMMAR, input: NO_INPUT })) grammar.editor.area.focus();
}

/** @param {string} title @param {() => unknown} then */
function rename(title, then = () => {}) {
  const file = grammar.name.slice(grammar.name.lastIndexOf("/") + 1);
  askName(title, file === grammar.name ? file : `my-${file}`, (name) => {
    grammar.name = name;
    grammar.editor.onEdit();
    isRemembered = false;
    then();
    return remember();
  });
}

/** The user's grammar never leaves under the name of the example that it began as. @param {() => unknown} write */
function underOwnName(write) {
  if (grammar.isChangedExample) return rename("Name your grammar", write);
  return write();
}

/** @param {Example} example */
async function loadExample(example) {
  if (!(await replace({ grammar: example.grammar, input: example.inputs[0] ?? NO_INPUT }))) return;
  const sample = (/** @type {Source} */ source) =>
    button("", () => replace({ input: source }), source.name.replace(/\.[^.]*$/, ""));
  find("#samples").replaceChildren(...example.inputs.map(sample));
}

/** @param {DiskFile[]} files */
function loadFiles(files) {
  return replace({ grammar: files[0], input: files[1] ?? NO_INPUT });
}

async function showHistory() {
  await remember();
  const cards = (await call("history")).map((work) => {
    const lines = [
      new Date(work.time).toLocaleString(),
      summary(work.grammar.text),
      `Input: ${work.input.text.slice(0, 60)}`,
    ];
    return card(titleOf(work.grammar), lines, () => replace(work));
  });
  if (grammar.file) {
    cards.unshift(card("The files on disk", [grammar.file.path], async () => loadFiles((await call("start")).files)));
  }
  showDialog("History", cards.length ? cards : [element("p", "faint", "What you edit appears here.")]);
}

/** @param {File} file */
async function readText(file) {
  if (file.size > 16 << 20) throw new Error(`${file.name} is larger than 16 MiB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[(bytes[0] << 8) | bytes[1]] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is neither UTF-8 nor UTF-16 with a BOM`);
  }
}

/** @param {Role} role */
function pickFile(role) {
  const picker = element("input");
  picker.type = "file";
  picker.onchange = async () => {
    const file = picker.files?.[0];
    if (file) await replace({ [role]: { name: file.name, text: await readText(file) } });
  };
  picker.click();
}

/** @param {Start} start */
export async function openLibrary({ files, gallery }) {
  knowExamples(gallery);
  find("#new").onclick = startNew;
  find("#rename").onclick = () => rename("Rename");
  find("#show-gallery").onclick = () => showGallery(gallery, loadExample);
  find("#show-history").onclick = showHistory;
  find("#save").onclick = () => underOwnName(() => save((role, file) => replace({ [role]: file })));
  find("#grammar .download").onclick = () => underOwnName(() => download(grammar.source));
  find("#input .download").onclick = () => download(input.source);
  grammar.editor.area.addEventListener("paste", () => setTimeout(makeRoomForGrammar));
  for (const { role } of [grammar, input]) find(`#${role} .open`).onclick = () => pickFile(role);
  addEventListener("beforeunload", (event) => {
    if (grammar.isUnsaved || input.isUnsaved || (!isRemembered && !grammar.isTied)) event.preventDefault();
  });

  if (files.length) return loadFiles(files);
  const [latest] = await call("history").catch(() => []);
  if (latest) return replace(latest);
  return loadExample(gallery.find((example) => example.grammar.name.includes("matrix")) ?? gallery[0]);
}
