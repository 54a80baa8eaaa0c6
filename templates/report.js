// Conveniences for the page, which is complete without them. Text is only ever set as text.
"use strict";

const MIN_ROWS_TO_FILTER = 8;
const MAX_MODES_LISTED = 8;
const MAX_PINNED_SHARE = 0.7;
const MAX_NAME_COLUMNS = 3;
const MILLIMETRES = { "": 1, mm: 1, um: 1e-3, "µm": 1e-3, "μm": 1e-3, mil: 0.0254, cm: 10, in: 25.4 };

/** The rod's height in mm that the reader has typed, or null. */
let height = null;
const heightBoxes = [];

const all = (selector, root = document) => [...root.querySelectorAll(selector)];

/** A message with its named values. The build puts the report's language in each call's text. */
const _ = (message, values) => message.replace(/\{(\w+)\}/g, (field, name) => values[name]);

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const inGigahertz = (ghzMm) => `${Number((ghzMm / height).toPrecision(4))}`;

// Tables: sorting, filtering, and B in GHz.

/** The rows that sort and filter. A total is none of them. */
const entries = (table) => all("tbody tr:not(.total)", table);

function addSorting(table) {
  const headings = [...table.tHead.lastElementChild.cells];
  const body = table.tBodies[0];
  const text = new Intl.Collator(document.documentElement.lang || "en", { numeric: true });
  headings.forEach((heading, column) => {
    const button = make("button", { type: "button" }, ...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      const value = ({ dataset }) => Number((height && dataset.ghzMm) || dataset.value);
      const compare = (a, b) => {
        if (!heading.classList.contains("n")) return sign * text.compare(a.textContent, b.textContent);
        return isNaN(value(a)) - isNaN(value(b)) || sign * (value(a) - value(b)) || 0;
      };
      body.prepend(...entries(table).sort((a, b) => compare(a.cells[column], b.cells[column])));
    });
  });
}

/** Text as it is typed, with a hyphen for a minus sign or a dash. */
const plain = (text) => text.normalize("NFKC").replace(/[−–]/g, "-").toLowerCase();

function filterBox(table) {
  const input = make("input", { type: "search", className: "filter" });
  const count = make("output");
  input.addEventListener("input", () => {
    const words = plain(input.value).split(/\s+/).filter(Boolean);
    const rows = entries(table);
    for (const row of rows) {
      const text = plain([...row.cells].map((cell) => cell.textContent).join(" "));
      row.hidden = !words.every((word) => text.includes(word));
    }
    const shown = rows.filter((row) => !row.hidden).length;
    count.value = words.length ? _("{shown} of {total} rows", { shown, total: rows.length }) : "";
  });
  return [make("label", {}, _("Filter"), input), count];
}

/** A length in mm, or null. "1,000" could be one or a thousand, so it is neither. */
function parseHeight(text) {
  const match = /^(\d*[.,]?\d+)\s*([a-zµμ]*)$/.exec(text.trim().toLowerCase());
  if (!match || /^[1-9]\d{0,2},\d{3}$/.test(match[1])) return null;
  return Number(match[1].replace(",", ".")) * MILLIMETRES[match[2]] || null;
}

function heightBox() {
  const input = make("input", { className: "height", placeholder: _("such as 0.35") });
  const status = make("output");
  heightBoxes.push({ input, status });
  input.addEventListener("input", () => setHeight(input.value));
  return [make("label", {}, _("Rod height in mm, for GHz"), input), status];
}

function setHeight(text) {
  height = parseHeight(text);
  const invalid = text.trim() !== "" && !height;
  for (const { input, status } of heightBoxes) {
    if (input.value !== text) input.value = text;
    input.ariaInvalid = String(invalid);
    status.value = invalid ? _("Type a height, such as 0.35 or 350 um.") : "";
  }
  for (const cell of all("td[data-ghz-mm]")) {
    // B stays, as the headings and notes speak of it.
    cell.querySelector(".converted")?.remove();
    const ghz = (cell.dataset.ghzMm / height).toFixed(height > 5 ? 2 : 1);
    if (height) cell.append(make("span", { className: "converted" }, ` ${ghz} GHz`));
  }
}

function enhanceTable(table) {
  const rows = table.tBodies[0].rows.length;
  if (rows > 1) addSorting(table);
  const tools = [
    ...(rows >= MIN_ROWS_TO_FILTER ? filterBox(table) : []),
    ...(table.querySelector("[data-ghz-mm]") ? heightBox() : []),
  ];
  if (tools.length) table.parentElement.before(make("div", { className: "tools" }, ...tools));
}

// Mode charts and design maps: what holds under the pointer. A place is two shares of the plot, from 0 to 1.

/** A mode is guided above its first edge, and each further edge ends or starts it in turn. */
function propagating(curves, dominant, across, frequency) {
  const left = Math.min(curves.across.findLastIndex((place) => place <= across), curves.across.length - 2);
  const share = (across - curves.across[left]) / (curves.across[left + 1] - curves.across[left]) || 0;
  const edgeAt = (samples) => {
    const [start, end] = samples.slice(left, left + 2);
    return start === null || end === null ? Infinity : start + share * (end - start);
  };
  const higher = Object.entries(curves.edges)
    .map(([mode, edges]) => [mode, edges.map(edgeAt).filter((edge) => edge < frequency)])
    .filter(([, passed]) => passed.length % 2 === 1)
    .sort((a, b) => a[1][0] - b[1][0]);
  return [dominant, ...higher.map(([mode]) => mode)];
}

/** A design's chart has its own units. A material's is in a/b and B. */
function describePlace({ units, ghzMm }, ratio, frequency) {
  if (units) {
    const values = { width: (ratio * units.mm).toPrecision(3), ghz: (frequency * units.ghz).toPrecision(4) };
    return _("Width = {width} mm, at {ghz} GHz.", values);
  }
  const ghz = height ? ` (${inGigahertz(frequency * ghzMm)} GHz)` : "";
  return `a/b = ${ratio.toPrecision(3)}, B = ${frequency.toFixed(2)}${ghz}.`;
}

function describe(chart, across, up) {
  const [low, high] = chart.ratios;
  const [bottom, top] = chart.frequencies;
  const frequency = bottom + up * (top - bottom);
  const parts = [describePlace(chart, low * (high / low) ** across, frequency)];
  const list = (modes) => (modes.length > 1 ? modes.join(", ") : _("{mode} alone", { mode: modes[0] }));
  if (chart.vector) {
    const found = propagating(chart.vector, "even1", across, frequency);
    const beyondSolved = found.some((mode) => chart.vector.incomplete.includes(mode));
    const modes = beyondSolved && found.length > 1 ? _("{modes} and perhaps more", { modes: list(found) }) : list(found);
    parts.push(chart.edc ? _("Full vector: {modes}.", { modes }) : _("Guided: {modes}.", { modes }));
  }
  if (chart.edc) {
    const found = propagating(chart.edc, "Ey11", across, frequency);
    const modes = list(found.slice(0, MAX_MODES_LISTED));
    parts.push(found.length > MAX_MODES_LISTED ? _("EDC: {modes} and more.", { modes }) : _("EDC: {modes}.", { modes }));
  }
  return parts.join(" ");
}

/** The loss between the four nearest sizes of a map, or NaN if one of them has none. */
function lossAt({ widths, heights, loss }, width, tall) {
  const [[column, across], [row, up]] = [[widths, width], [heights, tall]].map(([sizes, size]) => {
    const index = Math.max(sizes.slice(0, -1).findLastIndex((each) => each <= size), 0);
    return [index, (size - sizes[index]) / (sizes[index + 1] - sizes[index])];
  });
  const between = ([start, end], share) => (start ?? NaN) * (1 - share) + (end ?? NaN) * share;
  return between(loss.slice(row, row + 2).map((line) => between(line.slice(column), across)), up);
}

function describeSize(map, across, up, fill) {
  const sizeAt = (sizes, share) => sizes[0] * (sizes.at(-1) / sizes[0]) ** share;
  const [width, tall] = [sizeAt(map.widths, across), sizeAt(map.heights, up)];
  const loss = lossAt(map, width, tall);
  const values = { width: width.toPrecision(3), height: tall.toPrecision(3), answer: map.answers[fill] };
  if (isNaN(loss)) return _("Width {width} mm, height {height} mm: {answer}.", values);
  Object.assign(values, { loss: Number(loss.toPrecision(2)), unit: map.unit });
  return _("Width {width} mm, height {height} mm: {answer}, about {loss} {unit}.", values);
}

function enhanceChart(figure) {
  const chart = JSON.parse(figure.dataset.readout);
  const [left, top, width, tall] = chart.box;
  const svg = figure.querySelector("svg");
  const frame = svg.parentElement;
  const hint = chart.answers
    ? _("Point at the map, or focus it and use the arrow keys, to read a size.")
    : _("Point at the chart, or focus it and use the arrow keys, to see which modes propagate.");
  const readout = make("p", { className: "readout", ariaLive: "polite" }, hint);
  const cursor = make("div", { className: "cursor", hidden: true });
  frame.append(cursor);
  frame.after(readout);
  svg.tabIndex = 0;

  const toScreen = () => DOMMatrix.fromMatrix((frame.querySelector(".origin") ?? svg).getScreenCTM());
  const fillAt = (point) => all(":scope > path[fill^='#']", svg).findLast((path) => path.isPointInFill(point)).getAttribute("fill");
  let place = [0.5, 0.25];
  function moveTo(...shares) {
    place = shares.map((share) => Math.min(Math.max(share, 0.001), 0.999));
    const point = new DOMPoint(left + place[0] * width, top + (1 - place[1]) * tall);
    const [{ x, y }, corner] = [point.matrixTransform(toScreen()), frame.getBoundingClientRect()];
    cursor.style.left = `${x - corner.left + frame.scrollLeft}px`;
    cursor.style.top = `${y - corner.top}px`;
    cursor.hidden = false;
    readout.textContent = chart.answers ? describeSize(chart, ...place, fillAt(point)) : describe(chart, ...place);
  }
  function follow({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toScreen().inverse());
    moveTo((x - left) / width, 1 - (y - top) / tall);
  }
  addEventListener("resize", () => (cursor.hidden = true));
  frame.addEventListener("pointermove", follow);
  frame.addEventListener("pointerdown", follow);
  svg.addEventListener("focus", () => moveTo(...place));
  svg.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
    if (!step) return;
    event.preventDefault();
    moveTo(place[0] + step[0] / 80, place[1] + step[1] / 80);
    cursor.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
}

// Narrow screens: what stays in view while the rest scrolls sideways.

const overflows = (element) => element.scrollWidth > element.clientWidth;
const onResize = (element, update) => new ResizeObserver(update).observe(element);

/** The columns to keep in view, by need: the name, the verdicts, then any that tell rows apart. */
function keyColumns(table) {
  const rows = [...table.tBodies[0].rows];
  const columns = [...table.tHead.lastElementChild.cells].map((_, column) => column);
  const isVerdict = (column) => rows.every((row) => row.cells[column].querySelector(".good, .warn, .bad"));
  const distinct = (count) => {
    const names = rows.map((row) => [...row.cells].slice(0, count).map((cell) => cell.textContent).join("\t"));
    return new Set(names).size;
  };
  const names = columns.slice(1, MAX_NAME_COLUMNS).filter((column) => distinct(column + 1) > distinct(column));
  const name = Math.max(columns.findIndex((column) => table.tHead.lastElementChild.cells[column].classList.contains("name")), 0);
  return [...new Set([name, ...columns.filter(isVerdict).reverse(), ...names])];
}

function pinColumns(table) {
  const frame = table.parentElement;
  const headings = table.tHead.lastElementChild;
  const wanted = keyColumns(table);
  const widthOf = (columns) => columns.reduce((sum, column) => sum + headings.cells[column].getBoundingClientRect().width, 0);
  table.classList.add("pinning");
  function update() {
    const scrolls = overflows(frame);
    frame.classList.toggle("fits", !scrolls);
    const pinned = [];
    for (const column of wanted) {
      if (column === wanted[0] || widthOf([...pinned, column]) <= MAX_PINNED_SHARE * frame.clientWidth) pinned.push(column);
    }
    for (const column of wanted) {
      const left = `${widthOf(pinned.filter((other) => other < column))}px`;
      const right = `${widthOf(pinned.filter((other) => other > column))}px`;
      for (const row of [headings, ...table.tBodies[0].rows]) {
        row.cells[column].classList.toggle("pinned", scrolls && pinned.includes(column));
        Object.assign(row.cells[column].style, { left, right });
      }
    }
  }
  for (const element of [frame, table]) onResize(element, update);
}

/** Only what has something to scroll is a stop for the Tab key. */
function focusWhileScrolling(frame) {
  onResize(frame, () => (frame.tabIndex = overflows(frame) ? 0 : -1));
}

// The contents mark the section being read, and keep it in view.

function followContents() {
  const links = all("nav a[href^='#']");
  let marked;
  const update = () => {
    const passed = (link) => document.getElementById(decodeURIComponent(link.hash.slice(1)))?.getBoundingClientRect().top < innerHeight / 3;
    const current = links.findLast(passed) ?? links[0];
    if (current === marked) return;
    marked = current;
    for (const link of links) link.ariaCurrent = link === current ? "true" : null;
    const bar = current.closest("nav");
    const [own, whole] = [current, bar].map((element) => element.getBoundingClientRect());
    bar.scrollBy((own.left + own.right - whole.left - whole.right) / 2, (own.top + own.bottom - whole.top - whole.bottom) / 2);
  };
  addEventListener("scroll", update, { passive: true });
  update();
}

/** A file's name leads to the page's own copy if it has one, so that it works in a page sent alone. */
function useEmbeddedFile(link) {
  const copy = all("a.download").find(({ download }) => link.getAttribute("href").endsWith(`/${download}`));
  if (copy && link.textContent === link.getAttribute("href")) Object.assign(link, { href: copy.href, download: copy.download });
}

all(".table table").forEach(enhanceTable);
all("figure[data-readout]").forEach(enhanceChart);
all(".table table").forEach(pinColumns);
all("section a[href*='/']:not([download])").forEach(useEmbeddedFile);
all(".scroll, .equation").forEach(focusWhileScrolling);
followContents();
