// What test_pages.py asks of a page. Each function answers in one round trip.
window.audit = (() => {
  const DISPENSABLE = `section, section > *, li, tbody > tr, pre > span, p > .math, p > .glued,
    details.solution > :not(summary), .sd-card-body > *`;
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const frame = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
  const brief = element => element.textContent.trim().slice(0, 80);

  return {
    async unfold() {
      await window.MathJax?.startup.promise;
      all("article details").forEach(details => (details.open = true));
      await frame(); // a formula asks for its fonts only once it shows
      await document.fonts.ready;
    },

    // Formulas that failed, were never typeset or have an unknown command, and TeX left as text.
    brokenFormulas() {
      const prose = document.querySelector("article").cloneNode(true);
      all("pre, code, script, style, .math, .cell_output", prose).forEach(part => part.remove());
      return [
        ...all(".math:not(:has(mjx-container)), mjx-merror, mjx-mtext[style*='red']").map(brief),
        ...(prose.textContent.match(/.{0,30}((?<!R|US)\$|\\[a-z]{2}|:::).{0,30}/g) ?? []),
      ];
    },

    printedWarnings: () =>
      all(".output.stderr, .output.traceback, .system-message, .problematic").map(brief),

    imagesWithoutAlternative: () =>
      all("img")
        .filter(
          image =>
            !image.hasAttribute("alt") || (image.closest("article") && image.alt.length <= 40),
        )
        .map(image => image.src),

    // All that the theme writes: tooltips, labels for screen readers, and text around the article.
    labels() {
      const names = [
        "title",
        "aria-label",
        "placeholder",
        "data-tooltip",
        "data-bs-title",
        "data-bs-original-title",
      ];
      const around = document.body.cloneNode(true);
      all(
        "article, script, style, .toctree-l1, .toc-entry, .prev-next-title, .onlyprint h1",
        around,
      ).forEach(part => part.remove());
      const texts = [
        ...names.flatMap(name => all(`[${name}]`).map(element => element.getAttribute(name))),
        ...all("svg title, .cell summary, #search-status").map(brief),
        ...around.textContent.split("\n").map(line => line.trim()),
      ];
      return [...new Set(texts)];
    },

    loaded: () => [
      location.href,
      ...performance.getEntriesByType("resource").map(entry => entry.name),
    ],

    // Take each slider to both ends, and name those that leave the picture or the label behind.
    deadSliders: () =>
      all(".sl-explorer input")
        .filter(slider => {
          const picture = slider.closest(".sl-explorer").querySelector(".sl-picture");
          const [low, high] = [slider.min, slider.max, slider.value].map(position => {
            slider.value = position;
            slider.dispatchEvent(new Event("input", { bubbles: true }));
            return {
              drawing: picture.innerHTML,
              label: slider.parentNode.textContent,
              spoken: slider.ariaValueText,
            };
          });
          return (
            low.drawing === high.drawing ||
            low.label === high.label ||
            !high.label.endsWith(high.spoken)
          );
        })
        .map(slider => slider.ariaLabel),

    // For each explorer, the height of the picture and the sliders together.
    explorerHeights: () =>
      all(".sl-explorer").map(explorer => {
        const boxes = all(".sl-picture, .sl-controls", explorer).map(part =>
          part.getBoundingClientRect(),
        );
        return Math.max(...boxes.map(box => box.bottom)) - Math.min(...boxes.map(box => box.top));
      }),

    async sidewaysScroll() {
      await frame();
      return document.documentElement.scrollWidth - document.documentElement.clientWidth;
    },

    // Axe takes seconds over a chapter, which repeats a few kinds of block. This empties formulas
    // and drawings, and drops each block in which nothing is new: no tag in a new place, nor with
    // new classes or attributes, nor newly empty or scrolling.
    keepOneOfEachKind() {
      const widths = all("mjx-container").map(formula => [
        formula,
        formula.firstChild.getBoundingClientRect().width,
      ]);
      for (const [formula, width] of widths) {
        formula.innerHTML = `<span style="display:inline-block;width:${width}px">x</span>`;
      }
      all(".sl-plot > svg").forEach(drawing => drawing.replaceChildren());

      const seen = new Set();
      const repeated = [];
      const isNew = (element, place) => {
        const kind = `${place}>${element.tagName}.${element.getAttribute("class")?.replace(/admonition-\S+/, "")}`;
        const traits = [
          kind,
          element.getAttributeNames(),
          !element.textContent.trim(),
          element.scrollWidth > element.clientWidth,
        ].join();
        const first = !seen.has(traits);
        seen.add(traits);
        const hasNew = [...element.children].map(child => isNew(child, kind)).includes(true);
        if (!first && !hasNew && element.matches(DISPENSABLE)) repeated.push(element);
        return first || hasNew;
      };
      isNew(document.body, "");
      repeated.forEach(element => element.remove());
    },

    // The serious and critical findings. Rules that can give neither are not run.
    async axeFindings() {
      await frame();
      const grave = ({ impact }) => impact === "serious" || impact === "critical";
      const mild = axe._audit.rules.filter(rule => rule.impact && !grave(rule));
      const rules = Object.fromEntries(mild.map(rule => [rule.id, { enabled: false }]));
      const { violations } = await axe.run(document, {
        rules,
        preload: false,
        resultTypes: ["violations"],
      });
      return violations
        .filter(grave)
        .flatMap(({ id, nodes }) =>
          nodes.slice(0, 3).map(node => `${id}: ${node.html.slice(0, 150)} ${node.failureSummary}`),
        );
    },
  };
})();
