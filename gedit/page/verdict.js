// Whether the input is accepted.

import { input } from "./documents.js";
import { button, notes, setStatus } from "./dom.js";

/** @param {{index: number} | null} error */
export const markRejection = (error) => input.editor.mark("error", error ? [[error.index, error.index, "error"]] : []);

/** @param {string} selector @param {Rejection | null} error @param {string[]} remarks */
export function showVerdict(selector, error, remarks = []) {
  if (!error) return setStatus(selector, "good", "✓ Accepted", ...notes(remarks));
  const goThere = () => input.editor.select([error.index, error.index]);
  setStatus(
    selector,
    "bad",
    button("link", goThere, `✗ Rejected at ${error.place}: ${error.message}`),
    ...notes([...error.notes, ...remarks]),
  );
}
