// Asks for the name of a grammar.

import { closeDialog, showDialog } from "./dialog.js";
import { element } from "./dom.js";

/**
 * A name without an extension gets that of `suggestion`.
 * @param {string} title @param {string} suggestion @param {(name: string) => unknown} onName
 */
export function askName(title, suggestion, onName) {
  const field = element("input");
  field.value = suggestion;
  field.required = true;
  field.pattern = "[^\\/\\\\]*[^\\/\\\\.\\s][^\\/\\\\]*";
  field.title = "A file name, without a folder";
  const form = element("form", "naming", element("label", "", "Name ", field), element("button", "primary", "OK"));
  form.onsubmit = (event) => {
    event.preventDefault();
    closeDialog();
    const name = field.value.trim();
    const extension = /\.[^.]*$/.exec(suggestion)?.[0] ?? ".cfg5";
    onName(name.includes(".") ? name : name + extension);
  };
  showDialog(title, [form]);
  field.focus();
  field.setSelectionRange(0, suggestion.lastIndexOf("."));
}
