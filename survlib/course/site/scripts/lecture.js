// Lecture mode: a chapter's objectives, figures, explorers and questions, one to a screen.
// A slide borrows the page's own elements, so sliders and answers keep their state.
import { button, element } from "./dom.js";

const STEPS = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1 };
const SMALLEST = 18; // px

function slidesOf(article) {
  const isShown = part => !part.closest("[hidden], details:not([open])");
  const parts = article.querySelectorAll(".objectives, .cell_output img, .sl-explorer, .question");
  return [...parts].filter(isShown).map(part => {
    const after = part.closest(".cell")?.nextElementSibling;
    const caption = after?.matches(".caption-figura") ? [after] : [];
    const section = part.closest("section:has(> h2)") ?? article;
    return { heading: section.querySelector("h1, h2"), parts: [part, ...caption] };
  });
}

function titleFrom(heading) {
  const title = element("h2", {}, ...heading.cloneNode(true).childNodes);
  title.querySelector(".headerlink")?.remove();
  return title;
}

export async function present(article) {
  await window.MathJax?.startup?.promise; // a title is copied, and a question measured
  const slides = slidesOf(article);
  const stage = element("div", { class: "lecture-slide", tabindex: 0, role: "group" });
  const count = element("span", { role: "status" });
  const bar = element(
    "div",
    { class: "lecture-bar" },
    button("Sair", () => dialog.close()),
    element("small", {}, "← → mudam de tela; Tab chega aos controles; Esc sai"),
    count,
    button("Anterior", () => go(current - 1)),
    button("Próxima", () => go(current + 1), "main"),
  );
  const dialog = element("dialog", { class: "lecture", "aria-label": "Modo aula" }, stage, bar);
  let current = -1;
  let places = [];

  function giveBack() {
    for (const [place, part] of places.splice(0)) place.replaceWith(part);
  }

  /** A long question gets smaller type, down to that of the page itself. */
  function fit() {
    stage.style.fontSize = "";
    let size = Number.parseFloat(getComputedStyle(stage).fontSize);
    while (
      stage.scrollHeight > stage.clientHeight &&
      size > SMALLEST &&
      stage.querySelector(".question")
    ) {
      size *= 0.95;
      stage.style.fontSize = `${size}px`;
    }
  }

  function go(wanted) {
    const index = Math.min(Math.max(wanted, 0), slides.length - 1);
    if (index === current) return;
    current = index;
    giveBack();
    const { heading, parts } = slides[index];
    places = parts.map(part => [part.parentNode.insertBefore(new Comment(), part), part]);
    const content = element(
      "div",
      { class: parts[0].closest(".cell") ? "cell_output" : "" },
      ...parts,
    );
    stage.replaceChildren(titleFrom(heading), content);
    stage.classList.toggle("tall", parts[0].naturalHeight > 0.85 * parts[0].naturalWidth);
    fit();
    stage.scrollTop = 0;
    stage.setAttribute("aria-label", stage.firstChild.textContent);
    count.textContent = `${index + 1} de ${slides.length}`;
    history.replaceState(null, "", `#aula-${index + 1}`);
    if (!bar.contains(document.activeElement)) stage.focus();
  }

  // On a slider or an option the arrows are theirs; a presenter's remote sends Page Up and Down.
  dialog.addEventListener("keydown", event => {
    const isTheirs = event.target.matches("input") && event.key.startsWith("Arrow");
    const scrolls = /^Arrow(Up|Down)/.test(event.key) && stage.scrollHeight > stage.clientHeight;
    const step = { ...STEPS, Home: -Infinity, End: Infinity }[event.key];
    if (!step || isTheirs || scrolls || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    go(current + step);
  });
  // Once a slider or an option has been used with the mouse, the arrows turn the page again.
  stage.addEventListener("pointerup", ({ target }) => {
    if (target.closest("input, label")) setTimeout(() => stage.focus({ preventScroll: true }));
  });
  stage.addEventListener("submit", ({ target }) => {
    fit();
    target.querySelector(".verdict").scrollIntoView({ block: "nearest" });
  });
  stage.addEventListener("toggle", fit, true);
  new ResizeObserver(fit).observe(stage);
  dialog.addEventListener("close", () => {
    giveBack();
    dialog.remove();
    history.replaceState(null, "", location.pathname + location.search);
  });

  article.append(dialog);
  dialog.showModal();
  go(Number(location.hash.match(/^#aula-(\d+)$/)?.[1] ?? 1) - 1);
}
