// Show the frame that the sliders point to. Every frame was computed in Python.
(root => {
  const { pool, frames, texts } = JSON.parse(root.querySelector(".sl-frames").textContent);
  const sliders = [...root.querySelectorAll("input")];
  const show = () => {
    let index = 0;
    sliders.forEach((slider, i) => {
      const text = texts[i][slider.value];
      index = index * texts[i].length + slider.valueAsNumber;
      slider.setAttribute("aria-valuetext", text);
      slider.parentNode.querySelector("b").textContent = text;
    });
    const [note, ...picture] = frames[index].map(fragment => pool[fragment]);
    root.querySelector(".sl-picture").innerHTML = picture.join("");
    root.querySelector(".sl-note").innerHTML = note;
  };
  root.addEventListener("input", show);
  show();
})(document.currentScript.parentNode);
