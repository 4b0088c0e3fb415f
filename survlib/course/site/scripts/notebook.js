// The page's notebook, with the student's work in it.
import { fromKey } from "./checker.js";
import { ROOT, saveFile } from "./dom.js";
import { warn } from "./notices.js";
import * as store from "./store.js";
import { judge } from "./typed.js";

export async function saveNotebook(work) {
  try {
    const response = await fetch(new URL(work.notebook, ROOT), { cache: "no-cache" });
    const notebook = await response.json();
    for (const task of [...work.cells, ...work.items]) {
      const [entry, cell] = [store.get(task.id), notebook.cells[task.slot]];
      if (!entry || !cell) continue;
      cell.source = sourceOf(task, entry.text, [cell.source].flat().join("")).split(/(?<=\n)/);
      if (cell.cell_type === "code") Object.assign(cell, { outputs: [], execution_count: null });
    }
    saveFile(work.notebook.split("/").pop(), `${JSON.stringify(notebook, null, 1)}\n`);
  } catch {
    const retry = { "Tentar de novo": () => saveNotebook(work) };
    warn(
      "notebook",
      "Não consegui baixar o caderno. Confira a conexão; o seu trabalho continua aqui.",
      retry,
    );
  }
}

/** An answer goes in as numbers or, if it holds none, as a comment: never as code. */
function sourceOf(task, text, blank) {
  if (task.role === "text") return text.replace(/<(?=[a-z/!?])/gi, "< "); // no tag, but $t<s$ works
  if (task.role !== "answer") return text;
  const { numbers } = judge(text, fromKey(task.key));
  if (!numbers) return `# Você digitou: ${text.replace(/\s+/g, " ")}\n${blank}`;
  const written = numbers.map(number => Number(number.toPrecision(12))).join(", ");
  return blank.replace("= ...", numbers.length > 1 ? `= [${written}]` : `= ${written}`);
}
