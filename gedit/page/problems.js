// The errors and warnings of the grammar.

import { grammar } from "./documents.js";
import { button, counted, element, find, setStatus, withCode } from "./dom.js";
import { replace } from "./library.js";
import { chooseStart } from "./starts.js";
import { openParserView } from "./tabs.js";

/** @param {Problem} problem */
const severity = (problem) => (problem.isError ? "error" : "warning");

/** @param {Problem} problem */
function item(problem) {
  const { message, place, spans, example, start } = problem;
  const heading = element("b", "", `${problem.isError ? "✗ Error" : "△ Warning"}${place && ` at ${place}`}: `);
  const goThere = () => spans.length && grammar.editor.select(spans[0]);
  const made = element("li", severity(problem), button("link", goThere, heading, ...withCode(message)));
  if (example !== null) {
    const load = async () => {
      if (!(await replace({ input: { name: "conflict.txt", text: example } }))) return;
      chooseStart(start);
      openParserView();
    };
    made.append(element("div", "", button("example", load, "Load the example as input")));
  }
  made.append(...problem.notes.map((note) => element("div", "note", ...withCode(note))));
  return made;
}

/** @param {Checked} checked */
export function showProblems({ problems, errors, warnings, outline, machine }) {
  if (!grammar.editor.text.trim()) {
    find("#problems").replaceChildren();
    return setStatus("#grammar-status", "busy", "Write a rule, or choose one of the Examples.");
  }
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
