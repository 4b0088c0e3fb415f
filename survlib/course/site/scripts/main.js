// What every page loads. Python and the lecture mode come only when they are asked for.
import { addBox } from "./answers.js";
import { exportFile, guardUnsavedWork } from "./backup.js";
import { button, data, element, filePicker, ROOT } from "./dom.js";
import { saveNotebook } from "./notebook.js";
import { warn } from "./notices.js";
import { addChoices } from "./questions.js";
import settings from "./settings.js";
import * as store from "./store.js";

const WITH_WORK = "Baixar o caderno Jupyter com o meu trabalho";

const article = document.querySelector("article.bd-article");
const work = data("page-work");

/** A browser never asks again for a module that it failed to get, so the page must be reloaded. */
async function load(name) {
  try {
    return await import(`./${name}.js`);
  } catch (error) {
    const text =
      "Não consegui carregar esta parte do site. Confira a conexão e recarregue a página.";
    warn("module", text, { Recarregar: () => location.reload() });
    throw error;
  }
}

function addTools() {
  const tools = [element("a", { href: new URL("progresso.html", ROOT) }, "Meu progresso")];
  if (article.querySelector(".objectives")) {
    const present = async () => (await load("lecture")).present(article);
    tools.push(button("Modo aula", present, "link"));
    if (/^#aula(-\d+)?$/.test(location.hash)) present();
  }
  const download = button("Baixar com as minhas edições", () => saveNotebook(work), "link");
  const exporter = button("Exportar o meu trabalho", exportFile, "link only-unsaved");
  const row = element("p", { class: "page-tools" }, ...tools, exporter, download);
  const listLink = article.querySelector(".download-list");
  const hasWork = tasks => tasks.some(task => store.get(task.id));
  store.watch(null, () => {
    download.hidden = Boolean(listLink) || !hasWork(work.cells);
    if (listLink && listLink.text !== WITH_WORK && hasWork([...work.cells, ...work.items])) {
      listLink.text = WITH_WORK;
    }
  });
  // The theme's own link would give a chapter without the edits, and a list with its solutions.
  for (const link of document.querySelectorAll(
    ".download-list, .btn-download-source-button[href$='.ipynb']",
  )) {
    link.addEventListener("click", event => {
      event.preventDefault();
      saveNotebook(work);
    });
  }
  const front = article.querySelector(".front-page"); // its first screen belongs to the slider
  if (front) front.append(row);
  else article.querySelector("h1")?.after(row);
}

function offerPython() {
  const plots = work.cells.some(cell => /\bplt\.|\bsl\.plot\./.test(cell.source));
  const size = `${plots ? "até " : ""}${settings.megabytes + (plots ? settings.megabytesToPlot : 0)} MB`;
  const control = button("Executar", async () => (await session()).press(), "main run-page");
  control.append(element("small", {}, `baixa ${size}`));
  (document.querySelector(".header-article-items__start") ?? article).append(control);

  let opened;
  const session = () =>
    (opened ??= load("session").then(({ Session }) => new Session(work, control, size)));
  // Code that the student wrote is shown at once, though nothing is fetched to run it.
  for (const cell of work.cells) store.watch(cell.id, entry => entry && session());

  for (const cell of work.cells.filter(cell => cell.role === "own-file")) {
    const note = element(
      "p",
      { role: "status" },
      `O arquivo não sai do seu aparelho. Para lê-lo, a página baixa o Python (${size}).`,
    );
    const pick = async file => (await load("own_file")).useFile(file, await session(), cell, note);
    const picker = filePicker("Escolher um arquivo CSV ou xlsx", ".csv,.tsv,.txt,.xlsx", pick);
    document
      .getElementById(cell.anchor)
      .before(element("div", { class: "own-file" }, picker, note));
  }
}

/** In the page on installing, the commands name the site by a placeholder. */
function fillInAddress() {
  for (const block of article.querySelectorAll("pre")) {
    const texts = document.createTreeWalker(block, NodeFilter.SHOW_TEXT);
    while (block.textContent.includes("ENDEREÇO-DO-SITE/") && texts.nextNode()) {
      texts.currentNode.data = texts.currentNode.data.replace("ENDEREÇO-DO-SITE/", ROOT.href);
    }
  }
}

function tellOfOtherTabs() {
  const ids = new Set([...work.cells, ...work.items, ...work.questions].map(task => task.id));
  store.watchOtherTabs(id => {
    if (ids.has(id)) {
      warn(
        "tabs",
        "O seu trabalho nesta página mudou em outra aba. As duas mostram a versão mais recente.",
      );
      ids.clear(); // once is enough
    }
  });
}

guardUnsavedWork();
if (work) {
  tellOfOtherTabs();
  for (const item of work.items) addBox(item);
  for (const question of work.questions) addChoices(question);
  if (work.cells.length) offerPython();
  if (work.cells.length || work.questions.length) addTools();
  else fillInAddress();
} else if (data("book-work")) {
  (await load("progress")).showProgress(data("book-work"));
}
