// Let the keyboard reach a formula or a block of code when, and only when, it scrolls sideways.
addEventListener("DOMContentLoaded", () => {
  const observer = new ResizeObserver(entries => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
      else target.removeAttribute("tabindex");
    }
  });
  const blocks = ".bd-article :is(div.math, pre, .pst-scrollable-table-container)";
  document.querySelectorAll(blocks).forEach(block => observer.observe(block));
});

// On a phone the page's contents cover the text: close them when a section is chosen.
addEventListener("click", ({ target }) =>
  target.closest("dialog a[href^='#']")?.closest("dialog").close(),
);
