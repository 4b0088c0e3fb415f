// Messages at the foot of the window, at most one on each subject.
import { button, element } from "./dom.js";

const tray = element("div", { class: "work-notices", role: "status", "aria-atomic": "false" });
const shown = new Map();
document.body.append(tray);

export function dismiss(subject) {
  shown.get(subject)?.remove();
  shown.delete(subject);
}

function show(subject, kind, ...content) {
  dismiss(subject);
  shown.set(subject, element("div", { class: `work-notice ${kind}` }, ...content));
  tray.append(shown.get(subject));
}

/** Stays until it is closed. `actions` maps a button's label to what it does. */
export function warn(subject, text, actions = {}) {
  const buttons = Object.entries({ ...actions, Fechar: () => {} }).map(([label, action]) =>
    button(label, () => {
      dismiss(subject);
      action();
    }),
  );
  show(subject, "fault", element("p", {}, text), element("div", { class: "work-row" }, ...buttons));
}

/** Work under way, and the share of it that is done, where that is known. */
export function report(subject, text, share) {
  if (shown.get(subject)?.firstChild.textContent !== text) {
    show(subject, "", element("p", {}, text), element("progress", { "aria-label": "Andamento" }));
  }
  if (share !== undefined) shown.get(subject).lastChild.value = share;
}
