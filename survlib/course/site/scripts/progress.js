// The page "Meu progresso": what is done, and the buttons that export, import and clear it.
import { exportFile, readFile } from "./backup.js";
import { fromKey } from "./checker.js";
import { button, counted, element, filePicker, ROOT } from "./dom.js";
import * as store from "./store.js";
import { judge } from "./typed.js";

const MARKS = {
  right: ["✓", "certa"],
  wrong: ["✗", "ainda errada"],
  begun: ["…", "não verificada"],
  written: ["✎", "escrita"],
  blank: ["", "por fazer"],
};
const items = count => counted(count, "item", "itens");
const talk = element("div", { class: "progress-talk", role: "status", tabindex: -1 });

export function showProgress(pages) {
  const actions = [
    button("Exportar", exportFile, "main"),
    filePicker("Importar", ".json,application/json", importFile),
    button("Apagar tudo", clear),
  ];
  document
    .getElementById("progress-actions")
    .append(element("div", { class: "work-row" }, ...actions), talk);
  store.watch(null, () =>
    document.getElementById("progress-pages").replaceChildren(...overview(pages)),
  );
}

function statusOf(task) {
  const entry = store.get(task.id);
  if (!entry) return "blank";
  if (task.role === "text") return "written";
  if (!entry.checked) return "begun";
  if (!task.key) return entry.text === task.right ? "right" : "wrong";
  const { status } = judge(entry.text, fromKey(task.key));
  return status === "missing" ? "begun" : status;
}

const isJudged = task => task.key || task.right;
const score = tasks => [
  tasks.filter(task => statusOf(task) === "right").length,
  tasks.filter(isJudged).length,
];

function overview(pages) {
  const tasks = pages.flatMap(page => page.tasks);
  const [right, total] = score(tasks);
  const known = new Set(tasks.map(task => task.id));
  const strays = [...store.all().keys()].filter(id => !known.has(id)).length;
  const legend = Object.values(MARKS)
    .filter(([mark]) => mark)
    .map(pair => pair.join(" "))
    .join(" · ");
  const elsewhere = `Há ainda ${items(strays)} de outra edição ou de outro livro, que a exportação leva junto.`;
  return [
    element(
      "p",
      { class: "progress-total" },
      `${counted(right, "resposta certa", "respostas certas")}, de ${total}.`,
    ),
    element("p", { class: "progress-legend" }, legend),
    ...pages.flatMap(row),
    ...(strays ? [element("p", {}, elsewhere)] : []),
  ];
}

function row({ title, address, tasks }) {
  const link = (task, attributes, ...text) =>
    element("a", { href: new URL(`${address}#${task.anchor}`, ROOT), ...attributes }, ...text);
  const edited = tasks.filter(task => store.isCode(task.id) && store.get(task.id));
  const chips = tasks
    .filter(task => !store.isCode(task.id))
    .map(task => {
      const status = statusOf(task);
      const [mark, words] = MARKS[status];
      return link(
        task,
        { "data-status": status, "aria-label": `${task.label}: ${words}` },
        `${task.label} ${mark}`.trim(),
      );
    });
  if (edited.length)
    chips.push(
      link(
        edited[0],
        { "data-status": "written" },
        counted(edited.length, "célula editada", "células editadas"),
      ),
    );
  if (!chips.length) return [];
  const [right, total] = score(tasks);
  const heading = element("h2", {}, element("a", { href: new URL(address, ROOT) }, title));
  const count = element("span", {}, total ? `${right} de ${total}` : "");
  return element(
    "div",
    { class: "progress-page" },
    heading,
    count,
    element("div", { class: "progress-chips" }, ...chips),
  );
}

/** `choices` maps a button's label to what it does. */
function say(text, choices = {}) {
  const buttons = Object.entries(choices).map(([label, action]) => button(label, action));
  talk.replaceChildren(element("p", {}, text), element("div", { class: "work-row" }, ...buttons));
  talk.focus();
}

async function importFile(file) {
  const refuse = reason => say(`Não importei “${file.name}”: ${reason}. Nada foi alterado.`);
  let entries;
  try {
    entries = await readFile(file);
  } catch (error) {
    return refuse(error.message);
  }
  const fresh = () => entries.filter(([id]) => !store.get(id));
  const differing = entries.filter(
    ([id, { text }]) => store.get(id) && store.get(id).text !== text,
  );
  const take = chosen => {
    const before = chosen.map(([id]) => [id, store.get(id)]);
    if (!store.update(chosen)) {
      store.update(before);
      return refuse("o navegador não tem espaço para ele, ou não deixa o site guardar nada");
    }
    const caution = chosen.some(([, entry]) => entry.imported)
      ? " O código importado só roda quando você o executar."
      : "";
    say(`Importei ${items(chosen.length)} de “${file.name}”.${caution}`);
  };
  if (!differing.length) return take(fresh());
  say(
    `Em ${items(differing.length)}, “${file.name}” difere do que há neste navegador. Qual versão deve ficar?`,
    {
      "A deste navegador": () => take(fresh()),
      "A do arquivo": () => take([...fresh(), ...differing]),
      Cancelar: () => say("Nada foi alterado."),
    },
  );
}

function clear() {
  say(`Apagar ${items(store.all().size)} deste navegador? Se quiser guardá-los, exporte antes.`, {
    Apagar: () => {
      const before = [...store.all()];
      store.update(before.map(([id]) => [id, null]));
      const undo = () => {
        store.update(before.filter(([id]) => !store.get(id)));
        say("O seu progresso voltou.");
      };
      say("O seu progresso foi apagado.", { Desfazer: undo });
    },
    Cancelar: () => say("Nada foi alterado."),
  });
}
