// A student's own file goes to the worker's memory, and its name to the cell that reads it.
import * as store from "./store.js";

const FOLDER = "meus-dados"; // apart from the page's own files, whose names it may repeat
const MOST_MEGABYTES = 50;
const NAMING = /^arquivo *=.*$/m;

export async function useFile(file, session, { id }, note) {
  const refuse = reason => {
    note.textContent = `Não abri “${file.name}”: ${reason}.`;
  };
  if (!/\.(csv|tsv|txt|xlsx)$/i.test(file.name)) return refuse("salve a planilha como CSV ou xlsx");
  if (file.size > MOST_MEGABYTES * 1e6) {
    return refuse(`ele passa de ${MOST_MEGABYTES} MB. Para um arquivo assim, instale o Python`);
  }
  const content = await file.arrayBuffer().catch(() => null);
  if (!content)
    return refuse("o navegador não conseguiu lê-lo. Feche-o no Excel e escolha de novo");

  const path = `${FOLDER}/${file.name}`;
  session.python.write(path, new Uint8Array(content));
  const cell = session.cells.find(cell => cell.id === id);
  const line = `arquivo = ${JSON.stringify(path)}`; // a JSON string is a Python one too
  cell.revision++;
  cell.edit(
    NAMING.test(cell.text) ? cell.text.replace(NAMING, () => line) : `${line}\n${cell.text}`,
  );
  note.textContent = `“${file.name}” está só na memória desta página. Se você a recarregar, escolha-o de novo.`;
  if (!store.get(id).imported) session.run(cell);
}
