// The boxes in which a student answers a list's items: with numbers, or in words.
import { brief, fromKey } from "./checker.js";
import { element } from "./dom.js";
import * as store from "./store.js";
import { judge } from "./typed.js";

export function addBox(item) {
  const id = `resposta-${item.slot}`;
  const hidden = element("span", { class: "visually-hidden" }, ` ao item ${item.label}`);
  const label = element(
    "label",
    { for: id },
    item.order ? `Sua ${item.order}ª resposta` : "Sua resposta",
    hidden,
  );
  const box = item.role === "answer" ? forNumbers(item, id, label) : forWords(item, id, label);
  document.getElementById(item.anchor).append(box);
}

function forNumbers(item, id, label) {
  const answer = fromKey(item.key);
  const size = answer.values.length;
  const form = size > 1 ? `${size} números, separados por “;”` : "Um número";
  const help = element(
    "small",
    { id: `${id}-forma` },
    `${form}. Tolerância: ${brief(answer.tolerance)}.`,
  );
  const input = element("input", {
    id,
    type: "text",
    maxlength: 2000,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    "aria-describedby": help.id,
  });
  const verdict = element("p", { class: "verdict", role: "status" });
  const verify = element("button", { class: "work-button main" }, "Verificar");
  const row = element("div", { class: "work-row" }, input, verify);
  const box = element("form", { class: "answer-box" }, label, help, row, verdict);

  const keep = checked => store.set(item.id, input.value ? { text: input.value, checked } : null);
  const show = ({ status = "", message = "" }) => {
    box.dataset.status = status;
    verdict.textContent = message;
    input.setAttribute("aria-invalid", status === "wrong");
  };
  input.addEventListener("input", () => keep(false));
  box.addEventListener("submit", event => {
    event.preventDefault();
    keep(true);
    if (!input.value) show(judge("", answer));
  });
  // The text is kept, and not the verdict, which a new edition's key may change.
  store.watch(item.id, entry => {
    if (input.value !== (entry?.text ?? "")) input.value = entry?.text ?? "";
    show(entry?.checked ? judge(entry.text, answer) : {});
  });
  return box;
}

function forWords(item, id, label) {
  const help = element("small", { id: `${id}-forma` }, "Em palavras, sem correção automática.");
  const area = element("textarea", { id, rows: 2, "aria-describedby": help.id });
  area.addEventListener("input", () =>
    store.set(item.id, area.value ? { text: area.value } : null),
  );
  store.watch(item.id, entry => {
    if (area.value !== (entry?.text ?? "")) area.value = entry?.text ?? "";
  });
  return element("div", { class: "answer-box" }, label, help, area);
}
