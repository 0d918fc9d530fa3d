// Starts the page, and checks the grammar whenever it changes.

import { showAnalysis } from "./analysis.js";
import { showAutomata } from "./automata-view.js";
import { stopStepping } from "./controls.js";
import { grammar, input } from "./documents.js";
import { card, download, element, find, notify, setStatus, showDialog } from "./dom.js";
import { noteEdit, openLibrary } from "./library.js";
import { showLrViews } from "./lr-views.js";
import { parseAgain, parseWith, stopParsing } from "./parser.js";
import { showProblems } from "./problems.js";
import { showDiagrams } from "./railroad.js";
import { Job, NO_LONGER_KEPT, Refusal, call } from "./server.js";
import { Table } from "./table.js";

const BUSY_AFTER_MS = 300;
/** The button that a key presses: anywhere, and outside a text field. @type {Record<string, string>[]} */
const [KEYS, BARE_KEYS] = [
  { F8: "step", "Shift+F8": "back", F9: "token", "Shift+F9": "finish", Escape: "stop", "Ctrl+s": "save" },
  { ArrowRight: "step", ArrowLeft: "back", t: "token", Home: "first", End: "finish" },
];

/** @type {Analysed | null} */
let analysed = null;
/** @type {Drawable | null} */
let drawable = null;
const table = new Table(find("#whole-table"), { name: 170, cell: 64 });
const tabs = [...find("#tabs").children];
let selected = tabs[0];
const [automataTab, llTab, ...lrTabs] = ["automata", "table", "item-sets", "actions-gotos"].map((id) =>
  find(`[aria-controls="${id}"]`),
);

/** Any context-free grammar has the LR views, and they come first if they are its method's. @param {Outline} outline */
function arrangeTabs(outline) {
  const hasLr = outline.class === "context-free";
  for (const tab of lrTabs) tab.hidden = !hasLr;
  if (!hasLr && lrTabs.some((tab) => tab === selected)) selected = llTab;
  if (outline.method === "lr") llTab.before(...lrTabs);
  else llTab.after(...lrTabs);
}

/** A `.pda` file has only the Automata view. @param {boolean} isAutomaton */
function arrangeFrame(isAutomaton) {
  if (isAutomaton === find("#show-export").hidden) return;
  for (const tab of tabs) tab.toggleAttribute("hidden", isAutomaton && tab !== automataTab);
  find("#show-export").hidden = isAutomaton;
  find("#upper-title").textContent = isAutomaton ? "Automaton" : "Grammar";
  selected = isAutomaton ? automataTab : tabs[0];
}

function showTab() {
  const isBlocked = !drawable && selected !== tabs[0];
  find("#no-analysis").hidden = !isBlocked;
  for (const tab of tabs) {
    tab.ariaSelected = String(tab === selected);
    find(`#${tab.getAttribute("aria-controls")}`).hidden = tab !== selected || isBlocked;
  }
  showLrViews(analysed);
  showAutomata(drawable);
}

const highlighting = new Job(async () => {
  const colours = await call("highlight", { text: grammar.editor.text, name: grammar.name });
  if (!highlighting.isStale) grammar.editor.colour(colours);
});

const checking = new Job(async (signal) => {
  const timer = setTimeout(() => setStatus("#grammar-status", "busy", "Checking… Escape ends it."), BUSY_AFTER_MS);
  const checked = await call("check", { text: grammar.editor.text, name: grammar.name }, signal).finally(() =>
    clearTimeout(timer),
  );
  if (checking.isStale) return;
  analysed = checked.outline && { ...checked.outline, id: checked.id };
  drawable = checked.machine ? { id: checked.id, automata: [["written", null]] } : analysed;
  const isAutomaton = /.\.pda$/i.test(grammar.name);
  arrangeFrame(isAutomaton);
  showProblems(checked);
  showAnalysis(analysed);
  showDiagrams(analysed);
  table.show(analysed);
  if (analysed) arrangeTabs(analysed);
  showTab();
  find("#show-export").toggleAttribute("disabled", checked.errors > 0);
  if (isAutomaton) parseWith(drawable ? "" : "The input is run once the automaton has no errors.");
  else parseWith(analysed && !checked.errors ? analysed : "The input is parsed once the grammar has no errors.");
});

/** @param {string[]} languages */
function showExport(languages) {
  const main = Object.assign(element("input"), { type: "checkbox" });
  const choice = (/** @type {string} */ language) =>
    card(language[0].toUpperCase() + language.slice(1), ["Source code with no dependency"], async () => {
      (await call("emit", { grammar: analysed?.id, language, main: main.checked })).forEach(download);
    });
  showDialog("Download the parser", [
    element("label", "", main, " As a whole program, with a main function"),
    ...languages.map(choice),
  ]);
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  if (event.altKey || document.querySelector("dialog[open]")) return;
  const key = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.shiftKey ? "Shift+" : ""}${event.key}`;
  const isBare = !(event.target instanceof HTMLTextAreaElement) && [tabs[0], automataTab].includes(selected);
  const id = KEYS[key] ?? (isBare && BARE_KEYS[key]);
  if (!id) return;
  event.preventDefault();
  find(`#${id}`).click();
}

/** @param {unknown} error */
function report(error) {
  // Another page has pushed this one's results out of the server's memory.
  if (error instanceof Refusal && error.status === NO_LONGER_KEPT) checking.request();
  else if (error instanceof Error) notify(error.message, true);
}

addEventListener("error", (event) => report(event.error));
addEventListener("unhandledrejection", (event) => report(event.reason));
addEventListener("keydown", pressKey);
for (const tab of tabs) {
  tab.addEventListener("click", () => {
    selected = tab;
    showTab();
  });
}
find("#stop").onclick = () => {
  if (checking.stop()) setStatus("#grammar-status", "busy", "Stopped. Edit the grammar to check it again.");
  stopParsing();
  stopStepping();
};
const theme = document.documentElement.dataset;
theme.theme = localStorage.getItem("theme") ?? "";
find("#theme").onclick = () => {
  const isDark = theme.theme ? theme.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  localStorage.setItem("theme", (theme.theme = isDark ? "light" : "dark"));
};
grammar.editor.onEdit = () => {
  document.title = `${grammar.name} – gedit`;
  noteEdit();
  highlighting.request();
  checking.request();
};
input.editor.onEdit = () => {
  noteEdit();
  parseAgain();
  showAutomata();
};
showTab();

const start = await call("start");
find("#show-export").onclick = () => showExport(start.languages);
await openLibrary(start);
