// Show the frame that the sliders point to. Every frame was computed in Python.
// Each explorer carries this script, and a notebook may run it far from its own element. So it
// finds the explorers by their class, and one listener on the document serves them all.
(() => {
  const show = root => {
    const data = root?.querySelector(".sl-frames");
    if (!data) return;
    root.slContent ??= JSON.parse(data.textContent);
    const { pool, frames, texts } = root.slContent;
    let index = 0;
    root.querySelectorAll("input").forEach((slider, i) => {
      const text = texts[i][slider.value];
      index = index * texts[i].length + slider.valueAsNumber;
      slider.setAttribute("aria-valuetext", text);
      slider.parentNode.querySelector("b").textContent = text;
    });
    const [note, ...picture] = frames[index].map(fragment => pool[fragment]);
    root.querySelector(".sl-picture").innerHTML = picture.join("");
    root.querySelector(".sl-note").innerHTML = note;
  };
  // Adding the same listener again does nothing.
  document.slListener ??= event => show(event.composedPath()[0].closest?.(".sl-explorer"));
  document.addEventListener("input", document.slListener, true);
  for (const root of document.querySelectorAll(".sl-explorer")) if (!root.slContent) show(root);
})();
