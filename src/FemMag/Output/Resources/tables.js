"use strict";
// Sorts a table by the heading that is clicked. Numbers come before words, and cells with no value stay last.
for (const heading of document.querySelectorAll(".sortable th")) {
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const body = heading.closest("table").tBodies[0];
    const words = new Intl.Collator("en", { numeric: true });
    const entries = [...body.rows].map(row => {
      const text = row.cells[heading.cellIndex].textContent;
      return { row, text, kind: text === "" || text === "-" ? 2 : Number.isNaN(Number(text)) ? 1 : 0 };
    });
    entries.sort((a, b) => a.kind - b.kind || sign * (a.kind === 0 ? a.text - b.text : words.compare(a.text, b.text)));
    body.replaceChildren();
    entries.forEach(entry => body.append(entry.row));
    [...heading.parentElement.cells].forEach(other => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  });
}
