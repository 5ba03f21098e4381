"use strict";

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

// Blank cells sort as the smallest, and a perfect PSNR as the largest.
function numberIn(cell) {
  const text = cell.textContent;
  return text === "" ? -Infinity : text === "∞" ? Infinity : parseFloat(text.replaceAll(",", ""));
}

function add(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function enhance(box) {
  const body = box.querySelector("tbody"), size = Number(box.dataset.pageSize);
  const textOf = row => Array.from(row.cells, cell => cell.textContent).join("\n").toLowerCase();
  const rows = Array.from(body.rows, element => ({ element, text: textOf(element) }));
  const pager = document.createElement("div");
  const filter = add(pager, "input", { type: "search", placeholder: "Filter", ariaLabel: "Filter rows" });
  const previous = add(pager, "button", { textContent: "Previous" });
  const next = add(pager, "button", { textContent: "Next" });
  const position = add(pager, "span", { role: "status" });
  let first = 0;

  function show(start) {
    const wanted = filter.value.toLowerCase(), matches = rows.filter(row => row.text.includes(wanted));
    const shown = matches.slice(first = start, start + size).map(row => Object.assign(row.element, { hidden: false }));
    body.replaceChildren(...shown);
    position.textContent = shown.length ? `${first + 1} to ${first + shown.length} of ${matches.length}` : "No rows match";
    previous.disabled = first === 0;
    next.disabled = first + size >= matches.length;
  }

  const headers = box.querySelectorAll("th");
  headers.forEach((header, column) => header.addEventListener("click", () => {
    const numeric = header.classList.contains("n"), current = header.getAttribute("aria-sort");
    const descending = current ? current === "ascending" : numeric;
    const compare = numeric ? (a, b) => (a > b) - (a < b) : byName;
    for (const row of rows) {
      const cell = row.element.cells[column];
      row.key = numeric ? numberIn(cell) : cell.textContent;
    }
    rows.sort((a, b) => descending ? compare(b.key, a.key) : compare(a.key, b.key));
    headers.forEach(other => other.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", descending ? "descending" : "ascending");
    show(0);
  }));

  if (rows.length > size) {
    pager.className = "pager";
    box.prepend(pager);
    filter.addEventListener("input", () => show(0));
    previous.addEventListener("click", () => show(first - size));
    next.addEventListener("click", () => show(first + size));
    show(0);
  }
}

document.querySelectorAll(".table").forEach(enhance);
for (const zoom of document.querySelectorAll(".zoom")) {
  zoom.addEventListener("change", () => zoom.closest(".gallery").style.setProperty("--zoom", zoom.value));
}
