// One cell on the page: its editor, its buttons and its output.
import { button, element } from "./dom.js";
import { editor } from "./editor.js";
import { addOutput } from "./outputs.js";
import * as store from "./store.js";

export class Cell {
  #entry = null;
  /** Whether the student stopped this very code, which may be an endless loop. */
  #stopped = null;
  /** What "Voltar ao original" took away. */
  #discarded = null;
  /** The edits from which the output on show came; null while it is the book's. */
  #madeFrom = null;
  #output = element("div", { class: "cell_output live" });
  #note = element("span", { class: "cell-note", role: "status" });

  /** `description` is the build's; `press` runs this cell, or stops the one that is running. */
  constructor(description, label, press) {
    Object.assign(this, description);
    this.label = label;
    this.runButton = button("", () => press(this), "run-cell");
    this.resetButton = button("", () => this.#reset(), "link");
    this.editor = editor({
      label,
      onEdit: text => this.edit(text),
      onRun: () => this.state === "idle" && press(this),
    });
    this.state = "idle";
    /** Rises when the same code would give another result, as when its file is picked again. */
    this.revision = 0;
    store.watch(this.id, entry => {
      this.#entry = entry;
      if (entry) this.open();
      if (this.root) this.#refresh();
    });
  }

  get text() {
    return this.#entry?.text ?? this.source;
  }

  get isEdited() {
    return this.text !== this.source;
  }

  /** Code that was imported or stopped runs only by its own button, never for another cell's sake. */
  get isHeld() {
    return Boolean(this.#entry?.imported) || this.text === this.#stopped;
  }

  /** Put the editor in place of the printed code. A cell that the book hides whole has none. */
  open() {
    if (this.root) return;
    const place = document.getElementById(this.anchor);
    if (this.role === "work") {
      this.root = element("div", { class: "cell" }, element("div", { class: "cell_input" }));
      place.prepend(this.root);
    } else this.root = place ?? element("div");
    const input = this.root.querySelector(".cell_input");
    input?.replaceChildren(
      this.editor.root,
      element("div", { class: "cell-tools" }, this.runButton, this.resetButton, this.#note),
    );
    this.printed = this.root.querySelector(".cell_output");
    this.root.append(this.#output);
    this.root.dataset.state = this.state;
    if (this.#entry) this.root.querySelector("details")?.setAttribute("open", "");
    this.#refresh();
  }

  edit(text) {
    const imported = this.#entry?.imported;
    this.#discarded = null;
    store.set(this.id, text === this.source ? null : { text, imported });
  }

  /** The student has asked for this cell to run. */
  release() {
    this.#stopped = null;
    if (this.#entry?.imported) store.set(this.id, { text: this.text });
  }

  hold(text) {
    if (text !== this.source) this.#stopped = text;
  }

  /** "idle", "waiting" or "running"; `cost` is what a first run will fetch. */
  setState(state, cost = "") {
    this.state = state;
    this.root?.setAttribute("data-state", state);
    this.runButton.textContent =
      state === "idle" ? `Executar${cost && ` (baixa ${cost})`}` : "Parar";
    this.runButton.setAttribute("aria-label", `${this.runButton.textContent}: ${this.label}`);
  }

  say(...words) {
    this.#note.replaceChildren(...words);
  }

  /** Show the book's own output again, or make room for a new one. */
  clearOutput({ showPrinted }) {
    this.#madeFrom = null;
    this.#output.replaceChildren();
    this.#output.style.minHeight = "";
    if (this.printed) this.printed.hidden = !showPrinted;
  }

  /** The old output's height is kept until `settle`, so that the page does not jump twice. */
  beginOutput(edits) {
    const height = this.#output.offsetHeight + (this.printed?.offsetHeight ?? 0);
    this.clearOutput({ showPrinted: false });
    this.#madeFrom = edits;
    this.#output.style.minHeight = `${height}px`;
  }

  settle() {
    this.#output.style.minHeight = "";
  }

  /** `edits` are today's, here and above. An output that did not come from them says so. */
  compareWith(edits) {
    if (this.#madeFrom && !edits && this.state === "idle") {
      this.clearOutput({ showPrinted: true });
      if (!this.isHeld) this.say();
    }
    this.root?.classList.toggle("stale", (this.#madeFrom ?? "") !== edits);
  }

  addOutput(kind, content) {
    const printed = !this.isEdited && this.printed?.querySelector("img")?.alt;
    addOutput(this.#output, kind, content, printed || "Figura desenhada pelo código acima.");
  }

  /** Unfold what hides the editor, and go to it. */
  reveal() {
    for (let part = this.editor.root; part; part = part.parentElement) {
      if (part.tagName === "DETAILS") part.open = true;
    }
    this.editor.focus();
  }

  #reset() {
    const [entry, discarded] = [this.#entry, this.#discarded];
    this.#discarded = entry;
    store.set(this.id, entry ? null : discarded);
  }

  #refresh() {
    const entry = this.#entry;
    this.editor.show(this.text);
    this.resetButton.hidden = !entry && !this.#discarded;
    this.resetButton.textContent = entry
      ? this.role === "work"
        ? "Limpar"
        : "Voltar ao original"
      : "Desfazer";
    if (this.state !== "idle") return;
    if (entry?.imported)
      this.say("Código importado. Leia-o antes: ele só roda se você executar esta célula.");
    else this.say();
  }
}
