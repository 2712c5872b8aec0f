// The book's search. It takes the place of Sphinx's, which drops digits and single letters, as in
// "Theorem 2" and "k", and ranks whole pages by whether they contain a word at all.
"use strict";

(() => {
  /** @typedef {{href: string, page: string, title: string, keys: string[], text: string, weight: number}} Section */
  const page = /** @type {any} */ (window);
  const folder = new URL(".", /** @type {HTMLScriptElement} */ (document.currentScript).src);
  const IDLE = new Set(
    `a about after an and any are as at be been but by can could did do does for from get give has have
    how i if in into is it its just like me mean my no not of on or our s should so t than that the
    their them then there these they this to use want was wasn we what when where which who why will
    with would you your`.split(/\s+/),
  );
  /** A reader's word finds any other in its group. */
  const SYNONYMS = `errata mistake typo misprint slip erratum flaw
    runtime speed fast slow quick performance time complexity
    unobserved hidden latent unmeasured
    spectral angular
    root source
    simulation monte synthetic
    rain rainfall precipitation weather storm
    fat heavy pareto
    missing gap nan blank
    delay lag travel late
    exceedance threshold top k
    gauge station site
    variable column node
    river catchment basin
    paper article preprint krali
    summary overview abstract idea
    unit scale standardise normalise
    graph network dag edge
    downstream uphill backwards reversed
    grade grading autograder mark homework assignment
    instructor lecturer teach course
    spreadsheet excel xlsx csv
    argument parameter option signature
    release changelog changes version upgrade
    conjecture guess claim
    confidence uncertainty bootstrap interval
    length long size sample observation
    compare rival competitor baseline benchmark
    symbol notation
    build rebuild publish
    switzerland swiss rhine
    ε epsilon eps tolerance
    δ delta
    α alpha
    σ sigma scaling
    χ chi`;

  /** @param {string} text @returns {string[]} */
  function stems(text) {
    const plain = text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
    const british = plain.replace(/([iy])z(e|ing|ation)/g, "$1s$2");
    const words = british.match(/\w\.\d+|[\p{L}\d]+(?:_[a-z]{2,})*/gu) ?? [];
    const stemmer = new page.Stemmer();
    return words.filter((word) => !IDLE.has(word)).map((word) => stemmer.stemWord(word));
  }

  /** @param {Section} section */
  function prepare(section) {
    const names = [section.title, ...section.keys].map(stems);
    return { ...section, names, heading: stems(section.page), words: stems(section.text) };
  }

  /** @type {Promise<ReturnType<typeof prepare>[]> | undefined} */
  let loading;
  const load = () =>
    (loading ??= new Promise((resolve) => {
      const onload = () => resolve(page.bookSections.map(prepare));
      const src = new URL("search-data.js", folder);
      document.head.append(Object.assign(document.createElement("script"), { src, onload }));
    }));

  /**
   * Score one word in each section by BM25, with a bonus for a title.
   * @param {ReturnType<typeof prepare>[]} sections @param {string} word
   */
  function scoresOf(sections, word) {
    const strengths = sections.map(({ words, names, heading }) => {
      const count = words.filter((own) => own === word).length;
      const inText = (2.2 * count) / (count + 0.5 + (0.7 * words.length) / 250);
      const inNames = Number(names.flat().includes(word)) + Number(heading.includes(word));
      return inText + 1.5 * inNames;
    });
    const rarity = Math.log(1 + sections.length / (1 + strengths.filter(Boolean).length));
    return strengths.map((strength) => rarity * strength);
  }

  /**
   * Add up the words, each at its best synonym. A section that is named by the query gains more.
   * @param {ReturnType<typeof prepare>[]} sections @param {string[]} query
   */
  function rank(sections, query) {
    const groups = SYNONYMS.split("\n").map(stems);
    const byWord = query.map((word) => {
      const others = groups.filter((group) => group.includes(word)).flat();
      const [own, ...near] = [word, ...others].map((each) => scoresOf(sections, each));
      return own.map((score, place) => Math.max(score, ...near.map((row) => 0.9 * row[place])));
    });
    const holds = (/** @type {string[]} */ name) => query.every((word) => name.includes(word));
    return sections.map((section, place) => {
      const scores = byWord.map((row) => row[place]);
      const sum = scores.reduce((total, own) => total + own, 0);
      const found = scores.filter(Boolean).length / query.length;
      const fit = Math.max(
        0,
        ...section.names.filter(holds).map((own) => query.length / own.length),
      );
      return { section, score: sum * found ** 0.5 * (1 + 1.5 * fit) * section.weight };
    });
  }

  /** @param {Section} section @param {string[]} query */
  function listed({ href, page: heading, title, text }, query) {
    const sentences = text.split(/(?<=[.?!]) /);
    const counts = sentences.map((own) => query.filter((w) => stems(own).includes(w)).length);
    const excerpt = sentences.slice(counts.indexOf(Math.max(...counts))).join(" ");
    const [item, link, context] = ["li", "a", "p"].map((tag) => document.createElement(tag));
    link.setAttribute("href", new URL(`../${href}`, folder).href);
    link.textContent = title === heading ? title : `${heading} › ${title}`;
    context.textContent = excerpt.length > 220 ? `${excerpt.slice(0, 220)} …` : excerpt;
    item.append(link, context);
    return item;
  }

  /** Show the best section of each of the best pages. @param {string} text */
  async function performSearch(text) {
    const query = stems(
      text
        .replace(/(common|shared) (cause|driver|factor)/gi, "confounder")
        .replace(/(much|enough) data|many (days|years|rows|samples|observations)/gi, "sample size"),
    );
    const ranked = rank(await load(), query).filter(({ score }) => score > 0);
    ranked.sort((first, second) => second.score - first.score);
    // A page gains from each further section that answers, but less and less.
    const pages = [...new Set(ranked.map(({ section }) => section.page))].map((name) => {
      const own = ranked.filter(({ section }) => section.page === name);
      const score = own.reduce((sum, each, place) => sum + each.score / 2 ** place, 0);
      return { section: own[0].section, score };
    });
    pages.sort((first, second) => second.score - first.score);
    const best = pages.filter(({ score }) => score > 0.3 * pages[0].score).slice(0, 8);
    const [summary, list] = ["p", "ul"].map((tag) => document.createElement(tag));
    summary.textContent = best.length ? "The best matches:" : "Nothing matches. Try other words.";
    list.className = "search";
    list.append(...best.map(({ section }) => listed(section, query)));
    document.getElementById("search-results")?.replaceChildren(summary, list);
  }

  page.Search = { performSearch, setIndex() {} };
  window.addEventListener("DOMContentLoaded", () => {
    const text = new URLSearchParams(location.search).get("q");
    if (!text || !location.pathname.includes("/search")) return;
    document.querySelectorAll("input[name=q]").forEach((box) => box.setAttribute("value", text));
    performSearch(text);
  });
})();
