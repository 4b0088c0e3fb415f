// Progress as a file: { format: "survlib-progress", version, entries: { id: entry } }.
import { saveFile } from "./dom.js";
import { dismiss, warn } from "./notices.js";
import * as store from "./store.js";

const FORMAT = "survlib-progress";
const MOST_MEGABYTES = 10; // more than a browser's storage holds
const MOST_ENTRIES = 20_000;
const ID = /^(answer|choice|code|text|work):.{1,300}$/;

const FAULTS = {
  denied: "Este navegador não deixa o site guardar nada.",
  full: "Acabou o espaço que o navegador reserva a este site.",
};
let isAtRisk = false;

export function exportFile() {
  const content = {
    format: FORMAT,
    version: store.VERSION,
    entries: Object.fromEntries(store.all()),
  };
  const day = new Date().toLocaleDateString("sv"); // year, month, day
  saveFile(`progresso-${day}.json`, JSON.stringify(content, null, 1));
  isAtRisk = false;
}

/** A file's entries, with its code marked as imported. An error's message is for the student. */
export async function readFile(file) {
  if (file.size > MOST_MEGABYTES * 1e6) {
    throw new Error(`ele tem mais de ${MOST_MEGABYTES} MB, e nenhum progresso é tão grande`);
  }
  const damaged = new Error("ele está danificado, ou não é um progresso exportado por este livro");
  const content = await file
    .text()
    .then(JSON.parse)
    .catch(() => null);
  if (content?.format !== FORMAT || !(content.version >= 1)) throw damaged;
  if (content.version > store.VERSION) {
    throw new Error("ele vem de uma versão mais nova do site. Guarde-o, e importe-o nessa versão");
  }
  if (content.entries?.constructor !== Object) throw damaged;
  const entries = Object.entries(content.entries);
  const isSound = ([id, entry]) => ID.test(id) && typeof entry?.text === "string";
  if (entries.length > MOST_ENTRIES || !entries.every(isSound)) throw damaged;
  return entries.map(([id, { text, checked }]) => [
    id,
    store.isCode(id) ? { text, imported: true } : { text, checked: checked === true },
  ]);
}

/** Where the storage fails, say so once, and let no work go with the page unawares. */
export function guardUnsavedWork() {
  let told = null;
  store.watchFaults(fault => {
    isAtRisk = Boolean(fault);
    if (fault === told) return;
    told = fault;
    if (!fault) return dismiss("storage");
    const advice = "Tudo continua funcionando, mas exporte o seu trabalho antes de sair da página.";
    warn("storage", `${FAULTS[fault]} ${advice}`, { Exportar: exportFile });
    document.documentElement.classList.add("storage-failed");
  });
  addEventListener("beforeunload", event => isAtRisk && event.preventDefault());
}
