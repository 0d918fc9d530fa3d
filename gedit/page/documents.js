// The grammar and the input, and their ties to files.

import { card, showDialog } from "./dialog.js";
import { download, element, find, notify } from "./dom.js";
import { Editor } from "./editor.js";
import { CONFLICT, call, isRefusal } from "./server.js";

/** The text of each example whose name, having a folder, can be no user's. @type {Map<string, string>} */
const examples = new Map();

/** @param {Example[]} gallery */
export function knowExamples(gallery) {
  for (const example of gallery) {
    const { name, text } = example.grammar;
    if (name.includes("/")) examples.set(name, text);
  }
}

/** @param {Source} source */
const isChangedExample = ({ name, text }) => examples.has(name) && examples.get(name) !== text;

/** @param {Source} source */
export const titleOf = (source) => (isChangedExample(source) ? `Edited copy of ${source.name}` : source.name);

class Document {
  name = "";
  /** The file named on the command line, as last read or written. @type {DiskFile | undefined} */
  file;
  /** Whether the text is that file's. An example or an opened file is never saved over it. */
  isTied = false;
  #loaded = "";

  /** @param {Role} role @param {string} placeholder */
  constructor(role, placeholder) {
    this.role = role;
    this.editor = new Editor(find(`#${role} .editor`), role, placeholder, role === "grammar");
  }

  /** @returns {Source} */
  get source() {
    return { name: this.name, text: this.editor.text, path: this.isTied ? this.file?.path : null };
  }

  get isUnsaved() {
    return this.isTied && this.editor.text !== this.file?.text;
  }

  get isEdited() {
    return this.editor.text !== this.#loaded;
  }

  /** @param {Source | DiskFile} source */
  load(source) {
    const { name, text, path } = source;
    if ("version" in source) this.file = source;
    this.name = name;
    this.isTied = this.file !== undefined && path === this.file.path;
    this.#loaded = text;
    this.editor.load(text);
  }

  /** Whether it has the name of an example, but no longer its text. */
  get isChangedExample() {
    return isChangedExample(this.source);
  }

  showName() {
    const label = find(`#${this.role} .name`);
    label.textContent = this.isUnsaved ? `${this.name} ● unsaved` : titleOf(this.source);
    label.title = this.source.path ?? this.name;
  }

  /** @param {DiskFile} file what it is expected to replace */
  async write(file) {
    const {
      role,
      editor: { text },
    } = this;
    const version = await call("save", { role, text, version: file.version });
    this.file = { ...file, text, version };
    this.showName();
    notify(`✓ Saved ${this.name}`);
  }
}

export const grammar = new Document("grammar", "<start> -> hello <start> | world");
export const input = new Document("input", "Type an input to parse");

/** @param {(role: Role, file: DiskFile) => unknown} reload */
export async function save(reload) {
  if (!grammar.isTied) {
    download(grammar.source);
    notify(`Downloaded ${grammar.name}, which is no file from the command line`);
  } else {
    notify("No changes to save");
  }
  for (const unsaved of [grammar, input].filter((each) => each.isUnsaved)) {
    try {
      if (unsaved.file) await unsaved.write(unsaved.file);
    } catch (error) {
      if (!isRefusal(error, CONFLICT)) throw error;
      notify(`${unsaved.name} is not saved`, true);
      const theirs = await call("read", { role: unsaved.role });
      showDialog(`Another program has changed ${unsaved.name}`, [
        element("p", "", "The file on disk is not the one that you began to edit."),
        card("Overwrite it", ["The other program's change is lost."], () => unsaved.write(theirs)),
        card("Load it", ["Your text stays in the history."], () => reload(unsaved.role, theirs)),
        card("Download mine", ["The file stays as it is."], () => download(unsaved.source)),
      ]);
      return;
    }
  }
}
