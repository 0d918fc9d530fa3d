// All the errors of the input, each with its repair.

import { input } from "./documents.js";
import { button, counted, element, find, notes, setStatus } from "./dom.js";

/** @param {InputError} error @param {string} text the input that it was found in */
function repairLine({ help, edit, place }, text) {
  if (help === null) return [];
  if (!edit) return [element("div", "repair", help)];
  // Until the next parse ends, the places are those of an older text.
  const apply = button("apply", () => input.editor.text === text && input.editor.replace(edit), "Apply");
  apply.ariaLabel = `Apply the repair of the error at ${place}`;
  apply.title = edit.text ? `Write: ${edit.text}` : "Delete the text";
  return [element("div", "repair", apply, help)];
}

/**
 * @param {InputError[]} errors @param {string} text the input that they were found in
 * @param {(error: InputError) => void} onChoose
 */
export function showErrors(errors, text, onChoose) {
  input.editor.mark(
    "error",
    errors.map(({ span }) => [...span, "error"]),
  );
  const entry = (/** @type {InputError} */ error, /** @type {string} */ heading) => {
    const goThere = () => {
      input.editor.select([error.span[0], error.span[0]]);
      find("#errors .chosen")?.classList.remove("chosen");
      link.classList.add("chosen");
      onChoose(error);
    };
    const link = button("link", goThere, `${heading}: ${error.message}`);
    return [link, ...repairLine(error, text), ...notes(error.notes)];
  };
  const rejected = `✗ Rejected at ${errors[0].place}`;
  if (errors.length === 1) {
    hideErrors();
    return setStatus("#verdict", "bad", ...entry(errors[0], rejected));
  }
  setStatus("#verdict", "bad", `${rejected}, with ${counted(errors.length, "error")}`);
  find("#errors").replaceChildren(...errors.map((error) => element("li", "", ...entry(error, error.place))));
}

export const hideErrors = () => find("#errors").replaceChildren();
