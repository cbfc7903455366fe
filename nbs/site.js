// The book's additions to a Quarto page. tests/browser tries each of them.
"use strict";

// Search. These two take the place of the functions of the same names in quarto-search.js.

// Quarto marks matches before KaTeX has run, and a mark inside a formula would break its LaTeX.
const allLeaves = window.getLeafNodes;
window.getLeafNodes = (root) =>
  allLeaves(root).filter((leaf) => !leaf.parentElement.closest(".math, cmar-explorer, script"));

const PART_WEIGHTS = { guide: 3, paper: 2, beyond: 2, course: 1.5, library: 1 };
const GREEK = { alpha: "α", beta: "β", gamma: "γ", theta: "θ", tau: "τ", phi: "φ", psi: "ψ",
  lambda: "λ", sigma: "σ", rho: "ρ" };

// A name's own entry comes first, and the library's workings last.
function score(record, query) {
  const words = query.split(/\s+/);
  const [title, section, text] = [record.title, record.section, record.text].map((s) => s.toLowerCase());
  const heading = section || title;
  const count = (word) => text.split(word).length - 1 + (GREEK[word] ? text.split(GREEK[word]).length - 1 : 0);
  if (!words.every((word) => heading.includes(word) || count(word))) return 0;
  const part = record.href.split("/")[0];
  let points = words.reduce((sum, word) => sum + 4 * heading.includes(word) + Math.log1p(count(word)), 0);
  points += 6 * (heading === query) + 3 * (words.length > 1 && text.includes(query));
  points *= PART_WEIGHTS[part] ?? 2;
  if (record.names) {
    const short = query.replace(/^(res|cmar)\./, "");
    const fitted = section.startsWith("cmarresults.") || section === "cmar.cmarresults";
    if (section === short || section.endsWith("." + short)) {
      // Of several entries with one name, a function leads, then a fit's method.
      const method = query.startsWith("res.");
      return 3000 + 200 * (section === "cmar." + short && !method) + 100 * fitted + points / 10;
    }
    if (fitted && record.names.includes(short)) return 2500 + points;
    points /= 2;
  }
  return points + 1000 * (part !== "library");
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
      const found = [query, ...query.split(/\s+/), GREEK[query]].find((word) => record.text.toLowerCase().includes(word));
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
