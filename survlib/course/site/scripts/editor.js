// A plain text area, which every phone and screen reader knows, over a coloured copy of its text.
import { element } from "./dom.js";

// Each group is named after a class of Pygments, whose colours the page already has.
const TOKEN = new RegExp(
  [
    /(?<c1>#.*)/,
    /(?<s2>\b[fr]?"[^"\n]*"|"[^"\n]*"|'[^'\n]*')/,
    /\b(?<k>and|as|break|class|continue|def|elif|else|except|False|for|from|if|import|in|is|lambda|None|not|or|pass|raise|return|True|try|while|with)\b/,
    /\b(?<mi>\d[\d_]*\.?\d*(?:e-?\d+)?)/,
  ]
    .map(part => part.source)
    .join("|"),
  "g",
);
const MOST_COLOURED = 20_000; // characters

function coloured(text) {
  const parts = [];
  let end = 0;
  for (const match of text.length > MOST_COLOURED ? [] : text.matchAll(TOKEN)) {
    const kind = Object.keys(match.groups).find(name => match.groups[name]);
    parts.push(text.slice(end, match.index), element("span", { class: kind }, match[0]));
    end = match.index + match[0].length;
  }
  return [...parts, text.slice(end), "\n"];
}

/** Tab leaves the editor, as it leaves any field; Enter indents. */
export function editor({ label, onEdit, onRun }) {
  const copy = element("div", { "aria-hidden": "true" });
  const area = element("textarea", {
    rows: 1,
    "aria-label": label,
    "aria-keyshortcuts": "Shift+Enter",
    autocapitalize: "off",
    autocomplete: "off",
    autocorrect: "off",
    spellcheck: "false",
  });
  area.addEventListener("input", () => {
    copy.replaceChildren(...coloured(area.value));
    onEdit(area.value);
  });
  area.addEventListener("keydown", event => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    if (event.shiftKey || event.ctrlKey || event.metaKey) return onRun();
    const line = area.value.slice(0, area.selectionStart).split("\n").pop();
    const indent = line.match(/^ */)[0] + (/^[^#]*[:([{]\s*$/.test(line) ? "    " : "");
    document.execCommand("insertText", false, `\n${indent}`); // the one way that Ctrl+Z can undo
  });
  return {
    root: element("div", { class: "editor highlight" }, copy, area),
    focus: () => area.focus(),
    show(text) {
      if (area.value === text && copy.firstChild) return;
      area.value = text;
      copy.replaceChildren(...coloured(area.value));
    },
  };
}
