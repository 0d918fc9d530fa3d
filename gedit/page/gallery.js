// The examples in groups, and a line about each.

import { card, showDialog } from "./dialog.js";
import { element, withCode } from "./dom.js";

const LONGEST_SUMMARY = 160;

/** By folder. What none of them names comes last. @type {[title: string, folders: string[]][]} */
const GROUPS = [
  ["File formats and languages", ["json", "csv", "toml", "xml", "lua", "grammar.cfg5"]],
  ["Calculators and translators", ["calculator", "csv-to-json", "postfix", "three-address"]],
  ["Checks by regulated rules", ["insert", "table", "declarations", "modifiers", "loops", "cross-serial"]],
  ["Textbook grammars", ["expression", "anbn", "anbncn", "attributes"]],
  ["Automata", ["automata", "regulated"]],
];

/** The first sentence of a grammar's opening comment, or else its first rule. @param {string} text */
export function summary(text) {
  const comment = /^(#.*(\r\n?|\n))+/.exec(text)?.[0].replace(/^#/gm, "").replace(/\s+/g, " ");
  if (!comment) return [(/^<.*/m.exec(text)?.[0] ?? text).trim().slice(0, LONGEST_SUMMARY)];
  // A full stop within backticks ends nothing.
  const sentence = (/^(`[^`]*`|[^`])*?\.(?= )/.exec(comment)?.[0] ?? comment).trim();
  if (sentence.length <= LONGEST_SUMMARY) return withCode(sentence);
  const start = /^(`[^`]*`|[^`])*/.exec(sentence.slice(0, LONGEST_SUMMARY))?.[0] ?? "";
  return [...withCode(start), "…"];
}

/** @param {Example[]} gallery @param {(example: Example) => unknown} onChoose */
export function showGallery(gallery, onChoose) {
  const folderOf = (/** @type {Example} */ example) => example.grammar.name.split("/")[0];
  const choice = (/** @type {Example} */ example) =>
    card(example.grammar.name, [summary(example.grammar.text)], () => onChoose(example));
  const grouped = GROUPS.flatMap(([, folders]) => folders);
  const others = new Set(gallery.map(folderOf).filter((folder) => !grouped.includes(folder)));
  /** @type {typeof GROUPS} */
  const groups = [...GROUPS, ["Other", [...others]]];
  const children = groups.flatMap(([title, folders]) => {
    const examples = folders.flatMap((folder) => gallery.filter((example) => folderOf(example) === folder));
    return examples.length ? [element("h3", "", title), ...examples.map(choice)] : [];
  });
  showDialog("Examples", children);
}
