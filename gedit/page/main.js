// Starts the page, and checks the grammar whenever it changes.

import { showAnalysis } from "./analysis.js";
import { showAutomata } from "./automata-view.js";
import { stopStepping } from "./controls.js";
import { card, showDialog } from "./dialog.js";
import { addDividers } from "./dividers.js";
import { grammar, input } from "./documents.js";
import { download, element, find, notify, setStatus } from "./dom.js";
import { Job } from "./job.js";
import { pressKey } from "./keys.js";
import { noteEdit, openLibrary } from "./library.js";
import { showLrViews } from "./lr-views.js";
import { parseAgain, parseWith, stopParsing } from "./parser.js";
import { showProblems } from "./problems.js";
import { showDiagrams } from "./railroad.js";
import { NO_LONGER_KEPT, call, isRefusal } from "./server.js";
import { chosenStart, showStarts, watchStart } from "./starts.js";
import { Table } from "./table.js";
import { arrangeFrame, arrangeTabs, showTab, watchTabs } from "./tabs.js";

const BUSY_AFTER_MS = 300;

/** @type {Analysed | null} */
let analysed = null;
/** @type {Drawable | null} */
let drawable = null;
const table = new Table(find("#whole-table"), { name: 110, cell: 64 }, { name: 220, cell: 84 });

const isConflict = (/** @type {Problem} */ problem) => problem.example !== null;

function showViews() {
  showTab(drawable !== null);
  showLrViews(analysed);
  showAutomata(drawable);
}

const highlighting = new Job(async () => {
  const colours = await call("highlight", { text: grammar.editor.text, name: grammar.name });
  if (!highlighting.isStale) grammar.editor.colour(colours);
});

const checking = new Job(async (signal) => {
  const timer = setTimeout(() => setStatus("#grammar-status", "busy", "Checking… Escape ends it."), BUSY_AFTER_MS);
  const asked = { text: grammar.editor.text, name: grammar.name, start: chosenStart() };
  const checked = await call("check", asked, signal).finally(() => clearTimeout(timer));
  if (checking.isStale) return;
  analysed = checked.outline && { ...checked.outline, id: checked.id };
  drawable = checked.machine ? { id: checked.id, automata: [["written", null]] } : analysed;
  const isAutomaton = /.\.pda$/i.test(grammar.name);
  arrangeFrame(isAutomaton);
  showProblems(checked);
  showStarts(analysed);
  showAnalysis(analysed);
  showDiagrams(analysed);
  table.show(analysed);
  if (analysed) arrangeTabs(analysed);
  showViews();
  find("#show-export").toggleAttribute("disabled", checked.errors > 0);
  if (isAutomaton) parseWith(drawable ? "" : "The input is run once the automaton has no errors.");
  else if (analysed && !checked.errors) parseWith(analysed);
  else if (analysed?.class === "context-free" && checked.problems.some(isConflict)) parseWith(analysed, true);
  else if (checked.problems.some(isConflict))
    parseWith("Not parsed: the notes of each conflict give its two readings.");
  else parseWith("The input is parsed once the grammar has no errors.");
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

/** @param {unknown} error */
function report(error) {
  // Another page has pushed this one's results out of the server's memory.
  if (isRefusal(error, NO_LONGER_KEPT)) checking.request();
  else if (error instanceof Error) notify(error.message, true);
}

addEventListener("error", (event) => report(event.error));
addEventListener("unhandledrejection", (event) => report(event.reason));
addEventListener("keydown", pressKey);
watchTabs(showViews);
watchStart(() => checking.request());
addDividers();
find("#notice").onclick = () => notify("");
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
showViews();

const start = await call("start");
find("#show-export").onclick = () => showExport(start.languages);
await openLibrary(start);
