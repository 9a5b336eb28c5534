
/** Says below a scroll box which of its rows are in sight, and whether it hides columns. */
function tellHidden(box) {
  const frame = box.getBoundingClientRect();
  const top = frame.top + box.querySelector("thead").offsetHeight;
  const all = [...box.querySelector("tbody").rows].filter((row) => !row.hidden);
  const places = all.map((row) => row.getBoundingClientRect());
  const [above, below] = [places.filter((at) => at.bottom < top + 8).length, places.filter((at) => at.top > frame.top + box.clientHeight - 8).length];
  const parts = [
    box.scrollHeight > box.clientHeight + 1 && `Rows ${above + 1} to ${all.length - below} of ${all.length}.`,
    box.scrollWidth > box.clientWidth + 1 && "More to the side.",
  ].filter(Boolean);
  box.notice.textContent = parts.join(" ");
  box.notice.hidden = parts.length === 0;
}

/** Replaces a table that is wider than a page by several that are not. Each repeats the columns that name a row. */
function splitForPrint(box) {
  const table = box.querySelector("table");
  const sheets = Object.assign(document.createElement("div"), { className: "sheets" });
  const copy = (keeps) => {
    const part = table.cloneNode(true);
    part.removeAttribute("id");
    [...part.rows].forEach((row) => [...row.cells].filter((cell, i) => !keeps(i)).forEach((cell) => cell.remove()));
    return sheets.appendChild(part);
  };
  box.after(sheets);
  sheets.style.cssText = "display: block; width: 0";
  const widths = [...copy(() => true).rows[0].cells].map((cell) => cell.offsetWidth + 1);
  sheets.replaceChildren();
  sheets.style.cssText = "";
  const keys = table.rows[0].cells[0].matches(".number") ? 2 : 1;
  const sum = (from, to) => widths.slice(from, to).reduce((total, width) => total + width, 0);
  if (sum(0, widths.length) <= NetworkMap.PRINTED.width) {
    sheets.remove();
    return;
  }
  for (let [from, to] = [keys, keys + 1]; from < widths.length; to++) {
    if (to === widths.length || sum(0, keys) + sum(from, to + 1) > NetworkMap.PRINTED.width) {
      copy((i) => i < keys || (i >= from && i < to));
      from = to;
    }
  }
  box.classList.add("split");
}

const scrollBoxes = [...document.querySelectorAll(".scroll")];
for (const box of scrollBoxes) {
  box.notice = Object.assign(document.createElement("p"), { className: "hidden-rows", hidden: true });
  box.after(box.notice);
  box.onscroll = () => tellHidden(box);
  // The notice changes the size of its own box, which an observer must not do at once.
  new ResizeObserver(() => requestAnimationFrame(() => tellHidden(box))).observe(box);
  tellHidden(box);
}
onPrint((printing) => {
  document.querySelectorAll(".sheets").forEach((sheets) => sheets.remove());
  scrollBoxes.forEach((box) => box.classList.remove("split"));
  if (printing) {
    scrollBoxes.forEach(splitForPrint);
  }
});
