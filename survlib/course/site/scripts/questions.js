// A multiple-choice question, made from the list of options and the folded answer that it is.
import { element } from "./dom.js";
import * as store from "./store.js";

const letterOf = item => item.querySelector("strong").textContent[1];

export function addChoices({ id, anchor, label, right }) {
  const question = document.getElementById(anchor);
  const list = question.querySelector(".question-options");
  const reasons = question.querySelector(".question-reasons");
  question.firstElementChild.id = `${anchor}-enunciado`;

  const options = [...list.children].map(item => {
    const radio = element("input", { type: "radio", name: anchor, value: letterOf(item) });
    return element(
      "label",
      {},
      radio,
      element("span", {}, ...(item.querySelector("p") ?? item).childNodes),
    );
  });
  const group = element(
    "div",
    { role: "radiogroup", "aria-labelledby": `${anchor}-enunciado` },
    ...options,
  );
  const verify = element(
    "button",
    { class: "work-button main", "aria-label": `Verificar a questão ${label}` },
    "Verificar",
  );
  const verdict = element("div", { class: "verdict", role: "status" });
  const form = element("form", { class: "choices" }, group, verify, verdict);
  list.replaceWith(form);

  /** A copy of the answer's own words on a choice, without the bold ones that open them. */
  function explanation(letter) {
    const parts =
      letter === right
        ? [...reasons.parentNode.children].filter(part => part !== reasons)
        : [...reasons.children]
            .filter(item => letterOf(item) === letter)
            .flatMap(item => [...item.children]);
    const copies = parts.map(part => part.cloneNode(true));
    const opening = copies[0]?.querySelector("strong");
    if (opening) opening.textContent = letter === right ? "✓ Certo." : `✗ Não é a (${letter}).`;
    return copies;
  }

  const radios = form.elements[anchor];
  const keep = checked => store.set(id, { text: radios.value, checked });
  form.addEventListener("change", () => keep(false));
  form.addEventListener("submit", event => {
    event.preventDefault();
    if (radios.value) keep(true);
    else verdict.textContent = "Escolha uma das opções.";
  });
  store.watch(id, entry => {
    for (const radio of radios) radio.checked = radio.value === entry?.text;
    const isJudged = entry?.checked && radios.value;
    form.dataset.status = isJudged ? (radios.value === right ? "right" : "wrong") : "";
    verdict.replaceChildren(...(isJudged ? explanation(radios.value) : []));
  });
}
