// A page whose cells run: which of them must run for one to, in what order, and how to stop.
import { Cell } from "./cell.js";
import { button } from "./dom.js";
import { dismiss, report, warn } from "./notices.js";
import { Python, Stopped } from "./python.js";
import * as store from "./store.js";

const READY =
  "O Python está pronto. Edite qualquer célula e execute-a com o botão dela, ou com Shift+Enter.";

const HELD =
  "Este código foi importado ou interrompido, e fica de fora até você executar esta célula.";

const linkTo = cell => button("Ir até ela", () => cell.reveal(), "link");

export class Session {
  /** For each track, the code of the cells that Python has run, from the top. */
  #ran = new Map();
  #queue = [];
  #isBusy = false;
  #isOpen = false;

  /** `control` is the page's button, and `cost` what a first run fetches. */
  constructor(work, control, cost) {
    this.control = control;
    this.python = new Python(work.files, (text, share) =>
      text ? report("python", text, share) : dismiss("python"),
    );
    this.cells = work.cells.map((description, index) => {
      const label = description.label
        ? `contas do item ${description.label}`
        : `célula ${index + 1}`;
      const cell = new Cell(description, label, cell =>
        cell.state === "idle" ? this.run(cell) : this.stop(),
      );
      cell.setState("idle", cost);
      return cell;
    });
    store.watch(null, () => this.#markStale());
  }

  /** The page's button starts Python; after that it runs the whole page, or stops. */
  press() {
    if (this.#isBusy) this.stop();
    else if (!this.#isOpen) this.#work();
    else this.#ask(this.cells.filter(cell => cell.role !== "solution").map(cell => ({ cell })));
  }

  run(cell) {
    cell.release();
    return this.#ask([{ cell, isChosen: true }]);
  }

  stop() {
    this.python.stop();
  }

  #ask(requests) {
    for (const { cell } of requests) {
      cell.open();
      cell.setState("waiting");
      cell.say("Na fila…");
    }
    this.#queue.push(...requests);
    return this.#isBusy ? undefined : this.#work();
  }

  #openAll() {
    for (const cell of this.cells) {
      cell.open();
      cell.setState(cell.state);
    }
    this.#isOpen = true;
    this.#markStale();
  }

  async #work() {
    const isFirst = !this.#isOpen;
    if (isFirst) this.#openAll();
    this.#setBusy(true);
    dismiss("hint");
    let ending = "Não executada.";
    try {
      await this.python.start();
      if (isFirst && !this.#queue.length) warn("hint", READY);
      while (this.#queue.length && (await this.#reach(this.#queue[0]))) this.#queue.shift();
    } catch (error) {
      if (error instanceof Stopped) ending = "Interrompida.";
      this.#recover(error);
    }
    for (const { cell } of this.#queue.splice(0)) {
      if (cell.state === "idle") continue;
      cell.setState("idle");
      cell.say(ending);
    }
    this.#setBusy(false);
    this.#markStale();
  }

  /** Python is gone. If the student stopped a cell, another starts while they mend it. */
  #recover(error) {
    const [hadStarted, again] = [this.#ran.size > 0, [...this.#queue]];
    this.#ran.clear();
    dismiss("python");
    if (!(error instanceof Stopped)) {
      const retry = { "Tentar de novo": () => this.#ask(again) };
      warn("python", `${error.message} O seu trabalho continua aqui.`, retry);
    } else if (hadStarted) this.python.start().catch(() => dismiss("python"));
  }

  #setBusy(isBusy) {
    this.#isBusy = isBusy;
    this.control.textContent = isBusy ? "Parar" : "Executar tudo";
    this.control.dataset.state = isBusy ? "running" : "idle";
  }

  /** The track of a cell, and its cells down to that one. Solutions and the student's sums share
   * only the statement's cells; a cell for one's own file starts afresh. */
  #pathTo(target) {
    const above = this.cells.slice(0, this.cells.indexOf(target) + 1);
    const start = Math.max(
      0,
      above.findLastIndex(cell => cell.role === "own-file"),
    );
    const apart = target.role === "solution" ? "work" : "solution";
    return {
      track: `${start} without ${apart}`,
      path: above.slice(start).filter(cell => cell.role !== apart),
    };
  }

  /** What sets a cell's result apart from the book's. Working cells are taken as independent. */
  #editsFor(target) {
    const counts = cell => cell === target || (cell.role !== "work" && !cell.isHeld);
    const edited = this.#pathTo(target).path.filter(cell => cell.isEdited && counts(cell));
    return edited.map(cell => `${cell.id} ${cell.revision} ${cell.text}`).join("\n");
  }

  #markStale() {
    for (const cell of this.cells) cell.compareWith(this.#editsFor(cell));
  }

  /** Run a cell, after those above it that have changed or have not run. Return whether to go on. */
  async #reach({ cell: target, isChosen }) {
    const { track, path } = this.#pathTo(target);
    const ran = this.#ran.get(track) ?? this.#ran.set(track, []).get(track);
    let isAsPrinted = true;
    for (const [position, cell] of path.entries()) {
      const isTarget = cell === target;
      const isSkipped = cell.skipped && !(isTarget && isChosen);
      const source = isSkipped ? "" : cell.isHeld ? cell.source : cell.text;
      isAsPrinted &&= isSkipped || source === cell.source;
      if (!isTarget && ran[position] === source) continue;
      ran.length = position;
      if (!isTarget) target.say(`Antes, as células acima: ${position + 1} de ${path.length - 1}…`);
      // Where the book's output still holds, drawing it again would only take time.
      const quiet = isSkipped || cell.isHeld || (isAsPrinted && !isTarget);
      const isDone = await this.#runOne(cell, { source, track, position, quiet });
      if (!isDone && cell.role !== "work" && !cell.mayFail) {
        if (!isChosen)
          warn("hint", "Parei em uma célula que deu erro.", { "Ir até ela": () => cell.reveal() });
        if (isTarget) return isChosen;
        target.setState("idle");
        target.say("Não executada: uma célula acima deu erro. ", linkTo(cell));
        return false;
      }
      ran.push(source);
      const held = isTarget && isChosen && path.find(above => above.isHeld);
      if (held)
        target.say(
          "Rodou sem o código, importado ou interrompido, de uma célula acima. ",
          linkTo(held),
        );
    }
    return true;
  }

  async #runOne(cell, request) {
    const wasQueued = this.#queue.slice(1).some(({ cell: queued }) => queued === cell);
    let words = "Interrompida.";
    cell.setState("running");
    cell.say("Executando…");
    if (request.quiet) cell.clearOutput({ showPrinted: true });
    else cell.beginOutput(this.#editsFor(cell));
    cell.compareWith(this.#editsFor(cell));
    try {
      const isDone = await this.python.run(request, (kind, content) =>
        cell.addOutput(kind, content),
      );
      words = cell.isHeld ? HELD : "";
      words ||= isDone ? (request.quiet ? "" : "Pronto.") : "Deu erro.";
      return isDone;
    } catch (error) {
      cell.hold(request.source);
      throw error;
    } finally {
      cell.settle();
      cell.setState(wasQueued ? "waiting" : "idle");
      cell.say(words);
    }
  }
}
