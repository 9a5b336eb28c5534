// What is selected, the filter and the view stand in the address, so a link leads to them and Back returns to them.
const picker = byId("demand");
const filter = byId("filter");
const rows = [...(byId("tariffs")?.tBodies[0].rows ?? [])];
const state = () => new URLSearchParams(location.hash.slice(1));
const rowOf = (arc) => rows.find((row) => row.dataset.arc === arc);
const map = byId("network") && new NetworkMap(byId("network"), (arc) => select(arc ? { arc } : {}), rememberView);

function amend(name, value) {
  const next = state();
  if (value) {
    next.set(name, value);
  } else {
    next.delete(name);
  }
  history.replaceState(null, "", "#" + next);
}

function rememberView() {
  amend("view", map.isWhole ? "" : [map.view.x, map.view.y, map.view.scale].map((value) => value.toPrecision(6)).join("_"));
}

function select(selection) {
  const next = new URLSearchParams({ ...selection, ...(filter?.value && { filter: filter.value }), ...(state().has("before") && { before: "1" }) });
  history.pushState(null, "", "#" + next);
  render();
  if (map) {
    map.reveal();
    rememberView();
  }
  scrollToSelection();
}

function scrollToSelection() {
  if (!byId("details").hidden) {
    byId("explorer").scrollIntoView({ block: "nearest" });
    const row = document.querySelector("tr.selected");
    row?.scrollIntoView({ block: "nearest" });
    row?.closest(".scroll").scrollTo({ left: 0 });
  }
}

function applyFilter(kept) {
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const words = plain(filter.value).split(/\s+/);
  for (const row of rows) {
    row.words ??= plain([...row.cells].filter((cell) => !cell.matches(".held")).map((cell) => cell.textContent).join(" "));
    row.hidden = row !== kept && !words.every((word) => row.words.includes(word));
  }
  byId("filter-count").hidden = !filter.value;
  byId("filter-count").textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} tariffs for "${filter.value}"`;
  const first = kept ?? rows.find((row) => !row.hidden);
  rows.forEach((row) => { row.tabIndex = row === first ? 0 : -1; });
  tellHidden(byId("tariffs").closest(".scroll"));
}

function render() {
  const now = state();
  showBefore(now.has("before"));
  const arc = now.get("arc") ?? now.get("held");
  const [row, path] = [rowOf(arc), byId("arc-" + arc)];
  const held = row?.querySelector("button");
  if (picker) {
    picker.value = now.get("demand") ?? "";
    picker.value ||= "";
  }
  const routes = now.has("held") ? held?.dataset : picker?.value && picker.selectedOptions[0].dataset;
  if (filter) {
    filter.value = now.get("filter") ?? "";
    applyFilter(row);
  }
  rows.forEach((other) => other.classList.toggle("selected", other === row));
  byId("details").hidden = !routes && !row && !path;
  byId("demand-facts").hidden = !routes;
  byId("show-held").hidden = !held || Boolean(routes);
  byId("details-title").textContent = routes && !row ? routes.title : path?.textContent ?? row?.cells[1].textContent ?? "";
  byId("details-text").textContent = row ? " Held by: " + row.querySelector(".held").textContent + ". " : " ";
  byId("route-text").textContent = routes?.routeText ?? "";
  byId("next-text").textContent = routes?.nextText ?? "";
  map?.resize();
  if (routes) {
    map?.mark({ route: routes.route, next: routes.next, explained: path && arc }, routes.ends);
  } else if (path) {
    map.mark({ selected: arc }, path.dataset.ends);
  } else {
    map?.mark({ route: map.svg.dataset.faultArcs }, map.svg.dataset.faultEnds);
  }
}

/** Each link holds its look in the other state, so showing that is an exchange. */
function showBefore(wanted) {
  if (byId("before") && wanted !== map.svg.classList.contains("before")) {
    map.svg.classList.toggle("before", wanted);
    byId("before").setAttribute("aria-pressed", wanted);
    for (const path of byId("arcs").children) {
      const { otherClass, otherWidth } = path.dataset;
      Object.assign(path.dataset, { otherClass: path.getAttribute("class"), otherWidth: path.getAttribute("stroke-width") });
      path.setAttribute("class", otherClass);
      path.setAttribute("stroke-width", otherWidth);
    }
  }
}

function restore() {
  render();
  const [x, y, scale] = (state().get("view") ?? "").split("_").map(Number);
  if (Number.isFinite(x + y) && scale > 0) {
    map?.show({ x, y, scale });
  } else {
    map?.fit();
    map?.reveal();
  }
  scrollToSelection();
}

function sortBy(heading) {
  const table = heading.closest("table");
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const value = (text) => (text === "closed" ? -Number.MAX_VALUE : Number(text.replaceAll(",", "")) || 0);
  const compare = heading.matches(".number") ? (a, b) => value(a) - value(b) : new Intl.Collator(undefined, { numeric: true }).compare;
  const cell = (row) => row.cells[heading.cellIndex].textContent;
  table.tBodies[0].append(...[...table.tBodies[0].rows].sort((a, b) => sign * compare(cell(a), cell(b))));
  table.querySelectorAll("th").forEach((other) => other.setAttribute("aria-sort", "none"));
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const box = table.closest(".scroll");
  const selected = table.querySelector("tr.selected");
  box.scrollTop = selected ? selected.offsetTop - (box.clientHeight - selected.offsetHeight + table.tHead.offsetHeight) / 2 : 0;
  tellHidden(box);
}

/** The arrows move among the rows that are shown, and Enter or Space selects one, and then what holds it. */
function onRowKey(event) {
  const row = event.target.closest("tr");
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    const shown = [...row.parentNode.rows].filter((other) => !other.hidden);
    shown[shown.indexOf(row) + step]?.focus();
  } else if (event.key === "Enter" || event.key === " ") {
    const again = state().get("arc") === row.dataset.arc && row.querySelector("button");
    select({ [again ? "held" : "arc"]: row.dataset.arc });
  } else {
    return;
  }
  event.preventDefault();
}

document.querySelectorAll("th").forEach((heading) => { heading.onclick = () => sortBy(heading); });
if (filter) {
  const body = byId("tariffs").tBodies[0];
  body.onclick = (event) => select({ [event.target.closest("button") ? "held" : "arc"]: event.target.closest("tr").dataset.arc });
  body.onkeydown = onRowKey;
  filter.oninput = () => {
    amend("filter", filter.value);
    applyFilter();
  };
}
if (picker) {
  picker.onchange = () => select(picker.value ? { demand: picker.value } : {});
}
if (byId("before")) {
  byId("before").onclick = () => {
    amend("before", state().has("before") ? "" : "1");
    render();
  };
}
if (byId("explorer")) {
  byId("clear").onclick = () => select({});
  byId("show-held").onclick = () => select({ held: state().get("arc") });
  addEventListener("popstate", restore);
  restore();
}
