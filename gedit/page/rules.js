// How rules and symbols are named and shown, in every view.

import { grammar } from "./documents.js";

/** Its number, or for a synthetic rule `syn` and its place among all. A bare `s` is a shift. @param {Outline} outline @param {number} index */
export const ruleNumber = (outline, index) => String(outline.rules[index].number ?? `syn${index + 1}`);

/** Its label if it has one. @param {Outline} outline @param {number} index */
export const ruleName = (outline, index) =>
  outline.rules[index].regulation.split(",")[0] || `rule ${ruleNumber(outline, index)}`;

/** @param {Rule} rule */
export const ruleText = ({ regulation, text }) => (regulation ? `${regulation}: ${text}` : text);

/** @param {Rule} rule */
export const goToRule = ({ span }) => span && grammar.editor.select(span);

/** @param {string} name */
export const symbolName = (name) => (name === "end of input" ? "$" : name);

/** @param {Outline} outline @param {number} index */
export const terminalName = (outline, index) => symbolName(outline.terminals[index]);

/** @param {string} name */
export const symbolClass = (name) =>
  name.startsWith("<") ? "is-nonterminal" : /^[$=@]/.test(name) ? "is-label" : "is-terminal";
