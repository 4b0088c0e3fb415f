// The page's side of the worker in which Python runs.
import { ROOT } from "./dom.js";

export class Stopped extends Error {}

const NO_WORKER =
  "Não consegui iniciar o Python. Confira a conexão, e se o navegador está atualizado.";

export class Python {
  #worker = null;
  #started = null;
  #hasStarted = false;
  #pending = null;
  /** The student's own files, which a new worker must be given again. */
  #files = new Map();

  /** `linked` has the addresses of the page's data files; `onProgress` takes a text and a share. */
  constructor(linked, onProgress) {
    this.linked = Object.entries(linked).map(([name, address]) => [
      name,
      new URL(address, ROOT).href,
    ]);
    this.onProgress = onProgress;
  }

  start() {
    if (!this.#worker) this.#started = this.#launch();
    return this.#started;
  }

  async #launch() {
    let isRestarting = this.#hasStarted; // from the browser's cache, and not at the same cost
    const report = (text, share) =>
      isRestarting && text
        ? this.onProgress("Reiniciando o Python…")
        : this.onProgress(text, share);
    report("Baixando o Python…", 0);
    this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.#worker.onerror = () => this.#end(new Error(NO_WORKER));
    this.#worker.onmessage = ({ data: { progress, output, result, fault } }) => {
      if (progress) report(...progress);
      else if (output) this.#pending.onOutput(...output);
      else if (fault) this.#end(new Error(fault));
      else this.#pending.resolve(result);
    };
    for (const [name, bytes] of this.#files) this.#worker.postMessage({ write: { name, bytes } });
    await this.#ask({ start: this.linked });
    [isRestarting, this.#hasStarted] = [false, true];
  }

  /** Return whether the cell ran to its end. */
  run(cell, onOutput) {
    return this.#ask({ run: cell }, onOutput);
  }

  write(name, bytes) {
    this.#files.set(name, bytes);
    this.#worker?.postMessage({ write: { name, bytes } });
  }

  /** Without headers that a static host does not send, only ending the worker ends a loop. */
  stop() {
    this.#end(new Stopped());
  }

  #ask(message, onOutput) {
    return new Promise((resolve, reject) => {
      this.#pending = { resolve, reject, onOutput };
      this.#worker.postMessage(message);
    });
  }

  #end(error) {
    if (!this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#worker = null;
    this.#pending.reject(error);
  }
}
