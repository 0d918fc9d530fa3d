// The errors and warnings of the grammar.

import { grammar } from "./documents.js";
import { button, counted, element, find, notes, setStatus } from "./dom.js";
import { replace } from "./library.js";

/** @param {Problem} problem */
const severity = (problem) => (problem.isError ? "error" : "warning");

/** @param {Problem} problem */
function item(problem) {
  const { message, place, spans, example } = problem;
  const heading = element("b", "", `${problem.isError ? "✗ Error" : "△ Warning"}${place && ` at ${place}`}: `);
  const goThere = () => spans.length && grammar.editor.select(spans[0]);
  const made = element("li", severity(problem), button("link", goThere, heading, message));
  if (example !== null) {
    const load = () => replace({ input: { name: "conflict.txt", text: example } });
    made.append(element("div", "", button("example", load, "Load the example as input")));
  }
  made.append(...notes(problem.notes));
  return made;
}

/** @param {Checked} checked */
export function showProblems({ problems, errors, warnings, outline, machine }) {
  const marks = (/** @type {Problem} */ problem) =>
    problem.spans.map((span) => /** @type {Mark} */ ([...span, severity(problem)]));
  grammar.editor.mark("problems", problems.flatMap(marks));
  find("#problems").replaceChildren(...problems.map(item));
  const rest =
    (warnings ? `, ${counted(warnings, "warning")}` : "") +
    (errors + warnings > problems.length ? `; the first ${problems.length} are listed` : "");
  if (machine) setStatus("#grammar-status", "good", `✓ ${machine}${rest}`);
  else if (errors || !outline) setStatus("#grammar-status", "bad", `✗ ${counted(errors, "error")}${rest}`);
  else setStatus("#grammar-status", "good", `✓ ${outline.class} grammar, ${outline.method} method${rest}`);
}
