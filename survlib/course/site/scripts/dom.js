// Building elements. Text is always appended as text, never parsed as markup.

/** The address of the book's folder. */
export const ROOT = new URL("../../", import.meta.url);

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(label, action, kind = "") {
  const made = element("button", { type: "button", class: `work-button ${kind}` }, label);
  // What a button does may change at the first click, from "Executar" to "Parar".
  made.addEventListener("click", event => (event.detail < 2 || !kind.includes("run")) && action());
  return made;
}

/** A button that opens the system's file chooser. */
export function filePicker(label, accept, action) {
  const input = element("input", { type: "file", accept, hidden: "" });
  input.addEventListener("change", async () => {
    const [file] = input.files;
    if (file) await action(file);
    input.value = ""; // so that the same file can be picked again
  });
  return element(
    "span",
    {},
    button(label, () => input.click()),
    input,
  );
}

/** What the build wrote into the page for its scripts. */
export const data = id => JSON.parse(document.getElementById(id)?.textContent ?? "null");

export const counted = (count, one, many) => `${count} ${count === 1 ? one : many}`;

export function saveFile(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
