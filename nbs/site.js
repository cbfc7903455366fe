// The book's additions to a Quarto page. tests/browser tries each of them.
"use strict";

// Search. These two take the place of the functions of the same names in quarto-search.js.

// Quarto marks matches before KaTeX has run, and a mark inside a formula would break its LaTeX.
const allLeaves = window.getLeafNodes;
window.getLeafNodes = (root) =>
  allLeaves(root).filter((leaf) => !leaf.parentElement.closest(".math, cmar-explorer, script"));

const PART_WEIGHTS = { guide: 3, paper: 2, beyond: 2, course: 1.5, library: 1 };
const GREEK = new Map(Object.entries({ alpha: "α", beta: "β", gamma: "γ", theta: "θ", tau: "τ", phi: "φ", psi: "ψ",
  lambda: "λ", sigma: "σ", rho: "ρ" }));

// Of several entries with one name a function leads, then a fit's method, then its attribute.
function scoreAsName(record, query) {
  const name = query.replace(/^(res|cmar)\./, "");
  const entry = record.section.toLowerCase();
  if (entry === `cmar.${name}` && !query.startsWith("res.")) return 4;
  if (entry === `cmarresults.${name}`) return 3;
  if (entry === "cmar.cmarresults" && record.names.includes(name)) return 2;
  return Number(entry === name || entry.endsWith(`.${name}`));
}

function scoreAsText(record, query) {
  const heading = (record.section || record.title).toLowerCase();
  const text = record.text.toLowerCase();
  const count = (word) => (word ? text.split(word).length - 1 : 0);
  const words = query.split(/\s+/);
  const found = words.map((w) => 4 * heading.includes(w) + Math.log1p(count(w) + count(GREEK.get(w))));
  if (found.includes(0)) return 0;
  const phrase = 6 * (heading === query) + 3 * (words.length > 1 && text.includes(query));
  return found.reduce((sum, points) => sum + points, phrase);
}

// A name's own entry comes first, and the library's workings last.
function score(record, query) {
  const asName = record.names ? scoreAsName(record, query) : 0;
  if (asName) return 2000 + asName;
  const part = record.href.split("/")[0];
  const list = record.names || record.href.includes("bibliography");
  const points = scoreAsText(record, query) * (list ? 1.5 : (PART_WEIGHTS[part] ?? 2));
  return points && points + 1000 * (part !== "library");
}

window.fuseSearch = async (typed, fuse, options) => {
  const query = typed.trim().toLowerCase().replace(/\(\)$/, "");
  if (!query) return [];
  const pages = new Set();
  return fuse._docs
    .map((record) => ({ record, points: score(record, query) }))
    .filter(({ points }) => points)
    .sort((a, b) => b.points - a.points)
    // Quarto would put a page's opening ahead of its better matches.
    .filter(({ record: { href } }) => !pages.has(href) && pages.add(href.split("#")[0]))
    .slice(0, options.limit)
    .map(({ record }) => {
      const found = [query, ...query.split(/\s+/), GREEK.get(query)].find((word) => record.text.toLowerCase().includes(word));
      return {
        ...record,
        href: record.href.replace(/#|$/, `?q=${encodeURIComponent(query)}$&`),
        text: found ? highlightMatch(found, record.text) : record.text.slice(0, 160),
      };
    });
};

// One switch opens all folded code, here and on the next page. Solutions stay shut.
function addSwitch(main) {
  const folds = [...main.querySelectorAll("details.folded:not(.answer)")];
  if (!folds.length) return;
  const label = document.createElement("label");
  label.className = "all-code form-check form-switch";
  label.innerHTML = '<input class="form-check-input" type="checkbox" role="switch"> Show all code';
  const input = label.firstChild;
  const apply = () => folds.forEach((fold) => (fold.open = input.checked || fold.classList.contains("open")));
  input.addEventListener("change", () => {
    apply();
    localStorage.setItem("cmar-all-code", input.checked);
  });
  main.querySelector("header").after(label);
  input.checked = localStorage.getItem("cmar-all-code") === "true";
  apply();
}

// Whatever is wider than the page says so, fades at its cut edge, and scrolls by keyboard.
function markWide(main) {
  const mark = (box) => {
    const hidden = getComputedStyle(box).overflowX === "visible" ? 0 : box.scrollWidth - box.clientWidth;
    box.classList.toggle("wide", hidden > 2);
    box.classList.toggle("more", hidden - box.scrollLeft > 2);
    if (hidden > 2) box.tabIndex = 0;
  };
  const boxes = main.querySelectorAll(".math.display, table.table, .result, .result div, div.sourceCode, .nb-cell pre:not(.sourceCode)");
  const observer = new ResizeObserver((changes) => requestAnimationFrame(() => changes.forEach((c) => mark(c.target))));
  for (const box of boxes) {
    observer.observe(box);
    box.addEventListener("scroll", () => mark(box), { passive: true });
  }
  document.fonts.addEventListener("loadingdone", () => boxes.forEach(mark));
}

// Quarto's sidebar sections are links to nowhere, which the keyboard passes over.
function openSidebarByKeyboard() {
  for (const toggle of document.querySelectorAll("a.sidebar-item-text[data-bs-toggle]")) {
    toggle.tabIndex = 0;
    toggle.setAttribute("role", "button");
    toggle.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      toggle.click();
    });
  }
}

document.addEventListener("DOMContentLoaded", () => {
  const main = document.querySelector("main");
  addSwitch(main);
  markWide(main);
  openSidebarByKeyboard();
});
