// The search page. SECTIONS is in searchindex.js, which survlib/course/site/search.py writes.
(() => {
  const MOST = 40;
  const SMALL_WORDS = new Set(
    "a as o os um uma e de da das do dos em na no que por para com".split(" "),
  );
  const form = document.querySelector(".search-page form");

  // Lower case without accents, letter for letter, so that a position holds in the original too.
  const fold = text => text.replace(/[À-ÿ]/g, letter => letter.normalize("NFD")[0]).toLowerCase();
  // Without its ending, "função" finds "funções", and "censurado" finds "censuradas".
  const stem = word => word.replace(/(?<=.{4})(oes|ao|ais|al|[aeo]s?|s)$/, "");
  const starting = pattern => new RegExp(`(?<![\\p{L}\\p{N}])(?:${pattern})\\p{L}*`, "gu");
  const count = (text, pattern) => text.match(pattern)?.length ?? 0;
  const folded = SECTIONS.map(s => ({
    section: s,
    page: fold(s.page),
    title: fold(s.title),
    text: fold(s.text),
  }));

  function stemsOf(query) {
    const words = fold(query.normalize()).match(/[\p{L}\p{N}]+/gu) ?? [];
    const telling = words.filter(word => !SMALL_WORDS.has(word));
    return (telling.length ? telling : words).map(stem);
  }

  // The sections that have every word: first those with them in the title, or side by side.
  function find(stems, phrase) {
    const words = stems.map(starting);
    const hits = folded.map(({ section, page, title, text }) => {
      const weight = pattern =>
        4 * Math.sign(count(title, pattern)) +
        Math.sign(count(page, pattern)) +
        Math.log1p(count(text, pattern));
      const found = words.every(word => count(`${title} ${text}`, word));
      return {
        section,
        score: found ? [phrase, ...words].reduce((sum, p) => sum + weight(p), 0) : 0,
      };
    });
    return hits
      .filter(hit => hit.score)
      .sort((a, b) => b.score - a.score)
      .map(hit => hit.section);
  }

  function excerpt(text, phrase, anyWord) {
    const plain = fold(text);
    const at = [plain.search(phrase), plain.search(anyWord), 0].find(position => position >= 0);
    const start = at < 70 ? 0 : text.lastIndexOf(" ", at - 60) + 1;
    const end = text.indexOf(" ", start + 200);
    return (start ? "… " : "") + (end < 0 ? text.slice(start) : `${text.slice(start, end)} …`);
  }

  function element(tag, children, properties = {}) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children);
    return node;
  }

  function marked(text, anyWord) {
    const parts = [];
    let done = 0;
    for (const { 0: word, index } of fold(text).matchAll(anyWord)) {
      const end = index + word.length;
      parts.push(text.slice(done, index), element("mark", [text.slice(index, end)]));
      done = end;
    }
    return [...parts, text.slice(done)];
  }

  function summary(total) {
    if (total === 0)
      return "Nenhuma seção tem todas essas palavras. Tente com menos palavras, ou com outras.";
    if (total === 1) return "Uma seção encontrada.";
    return `${total} seções encontradas${total > MOST ? `; estas são as ${MOST} mais relevantes` : ""}.`;
  }

  function show() {
    const stems = stemsOf(form.q.value);
    const phrase = starting(stems.join("\\p{L}*\\P{L}+(?:d[aeo]s? )?"));
    const anyWord = starting(stems.join("|"));
    const sections = stems.length ? find(stems, phrase) : [];
    const items = sections
      .slice(0, MOST)
      .map(({ address, page, title, text }) =>
        element("li", [
          element("a", marked(title, anyWord), { href: address }),
          element("small", [page]),
          element("p", marked(excerpt(text, phrase, anyWord), anyWord)),
        ]),
      );
    document.getElementById("search-hits").replaceChildren(...items);
    document.getElementById("search-status").textContent = stems.length
      ? summary(sections.length)
      : "";
  }

  // The address keeps the query, so that going back from a result shows the list again.
  const remember = () =>
    history.replaceState(null, "", `?${new URLSearchParams({ q: form.q.value })}`);
  form.addEventListener("input", show);
  form.addEventListener("change", remember);
  form.q.value = new URLSearchParams(location.search).get("q") ?? "";
  show();
})();
