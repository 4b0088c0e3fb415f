// What a cell shows, in the markup of the book's own outputs.
import { button, element, saveFile } from "./dom.js";

const TEXTS = {
  stdout: "stream",
  text: "text_plain",
  stderr: "stream warned",
  error: "stream failed",
};

export function addOutput(area, kind, content, description) {
  if (kind in TEXTS) {
    if (area.lastChild?.dataset.kind !== kind) {
      const pre = element("pre", { tabindex: 0 });
      const highlight = element("div", { class: "highlight" }, pre);
      area.append(element("div", { class: `output ${TEXTS[kind]}`, "data-kind": kind }, highlight));
    }
    area.lastChild.querySelector("pre").append(content);
  } else if (kind === "png") {
    area.append(element("img", { src: `data:image/png;base64,${content}`, alt: description }));
  } else if (kind === "html") {
    // As in Jupyter, an object's own HTML is trusted. survlib and pandas escape the data in theirs.
    const output = element("div", { class: "output text_html" });
    output.innerHTML = content;
    area.append(output);
    if (output.querySelector(".sl-explorer")) {
      output.append(element("script", { src: new URL("explorer.js", import.meta.url) }));
    }
  } else if (kind === "file") {
    const { name, bytes } = content;
    const save = button(`Baixar ${name}`, () => saveFile(name.split("/").pop(), bytes));
    area.append(element("p", { class: "output-file" }, save));
  }
}
