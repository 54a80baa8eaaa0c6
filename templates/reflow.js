// Lays a figure out again for a narrow screen, from its SVG alone, with its text at a legible size.
// Panels that stood side by side go under one another, and the key wraps. A chart that is still too
// wide is narrowed; a drawing keeps its proportions. The original stays, for print and screen readers.
// Lengths are in the figure's points, and a box is [left, top, right, bottom].
"use strict";
{
  const ZOOM = 1.47; // pixels to a point, at which the numbers on an axis are 11 px high
  const LEAST_PANEL = [70, 40];
  const TALLEST_KEY = 25;
  const TITLE_GAP = 8; // text that is closer above a panel is its title
  const LEAST_GRID = 8; // so many values make a grid of cells
  const MAX_STRETCH = 1.7;
  const [X, Y] = [0, 1];

  const size = (box, axis) => box[axis + 2] - box[axis];
  const middle = (box, axis) => (box[axis] + box[axis + 2]) / 2;
  const moved = (box, dx, dy) => box.map((edge, side) => edge + (side % 2 ? dy : dx));
  const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
  const around = (boxes) => boxes.reduce((a, b) => a.map((edge, side) => (side < 2 ? Math.min : Math.max)(edge, b[side])));
  const extent = (items) => around(items.map((item) => item.box));
  const isText = (item) => item.node.tagName === "text";
  const isNumber = (item) => isText(item) && item.node.hasAttribute("font-size");
  const isValue = (item) => isText(item) && !isNumber(item) && /^[−+]?\d+\.\d+$/.test(item.node.textContent);
  const isGrid = (items) => items.filter(isValue).length >= LEAST_GRID;
  const isFilled = (item) => !isText(item) && !item.points;

  function element(tag, attributes, ...children) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.append(...children);
    return made;
  }

  function boxOf(node) {
    const { x, y, width, height } = node.getBBox();
    const turn = node.transform.baseVal.consolidate()?.matrix ?? new DOMMatrix();
    const corners = [[x, y], [x + width, y + height]].map((corner) => new DOMPoint(...corner).matrixTransform(turn));
    return around(corners.map((corner) => [corner.x, corner.y, corner.x, corner.y]));
  }

  /** All that is drawn on the background, each with its box. Each stroke of a path is an item, with its points. */
  function itemsOf(svg) {
    const nodes = [...svg.querySelectorAll(":is(path, use, image, text):not(defs *)")].slice(1);
    return nodes.flatMap((node) => {
      const clip = node.closest("[clip-path]")?.getAttribute("clip-path");
      const rect = clip && svg.querySelector(`[id="${clip.slice(5, -1)}"] rect`);
      const [x, y, width, height] = rect ? ["x", "y", "width", "height"].map((name) => +rect.getAttribute(name)) : [];
      const limit = rect ? [x, y, x + width, y + height] : [-1, -1, Infinity, Infinity];
      let found = [{ box: boxOf(node) }];
      if (node.getAttribute("fill") === "none" && node.tagName === "path") {
        found = (node.getAttribute("d")?.match(/M[^M]+/g) ?? []).map((stroke) => {
          const points = [...stroke.matchAll(/(-?[\d.]+) (-?[\d.]+)/g)].map((pair) => [+pair[1], +pair[2]]);
          return { points, box: around(points.map((point) => [...point, ...point])) };
        });
      }
      const cut = (box) => box.map((edge, side) => (side < 2 ? Math.max : Math.min)(edge, limit[side]));
      return found
        .map((item) => ({ ...item, node, clip, box: cut(item.box) }))
        .filter(({ box }) => size(box, X) >= 0 && size(box, Y) >= 0 && size(box, X) + size(box, Y) > 0);
    });
  }

  /** The items in runs along an axis, with more than `gap` of blank between one run and the next. */
  function runs(items, axis, gap = 0) {
    const found = [];
    let end = -Infinity;
    for (const item of [...items].sort((a, b) => a.box[axis] - b.box[axis])) {
      if (item.box[axis] > end + gap) found.push([]);
      found.at(-1).push(item);
      end = Math.max(end, item.box[axis + 2]);
    }
    return found;
  }

  /** Cuts between panels. What lies between two is the next one's axis, or its title, or the nearer one's. */
  function split(items, axis) {
    const parts = runs(items, axis);
    const boxes = parts.map(extent);
    const large = [...parts.keys()].filter((n) => size(boxes[n], axis) >= LEAST_PANEL[axis] && !parts[n].every(isText));
    const gapBefore = (n) => boxes[n][axis] - boxes[n - 1][axis + 2];
    const cuts = large.slice(1).map((next, n) => {
      const choices = [...parts.keys()].slice(large[n] + 1, next + 1);
      if (axis === X) return choices[0];
      if (choices.length > 1 && gapBefore(next) < TITLE_GAP) choices.pop();
      return choices.reduce((a, b) => (gapBefore(b) > gapBefore(a) ? b : a));
    });
    return [0, ...cuts].map((start, n) => parts.slice(start, cuts[n]).flat());
  }

  /** The entries of the key along the bottom. A scale bar or a dimension is none, and stays with its drawing. */
  function keyOf(items) {
    const rows = runs(items, Y);
    const last = rows.findLastIndex((row) => row.some(isFilled));
    const key = rows.slice(last).flat();
    if (last < 1 || size(extent(key), Y) > TALLEST_KEY) return [];
    const entries = runs(key, X, 8).filter((entry) => !entry.some((item) => item.points?.length === 2));
    return entries.flatMap((entry) => (size(extent(entry), X) > 200 ? runs(entry, X) : [entry]));
  }

  /** The factor that brings a part's shapes, with the text beside them, to a width. */
  function factorFor(items, width) {
    const shapes = items.filter((item) => !isText(item));
    const own = size(extent(items), X);
    return shapes.length ? Math.max(1 + (width - own) / size(extent(shapes), X), 0.2) : 1;
  }

  /** Points along every stroke, close enough that no label fits between two. */
  function inkOf(items, place) {
    return items.flatMap(({ node, points = [] }) => (node.getAttribute("stroke-width") <= 0.5 ? [] : points).map(place).flatMap((to, n, all) => {
      const from = all[n - 1] ?? to;
      const steps = Math.min(Math.ceil(Math.hypot(to[X] - from[X], to[Y] - from[Y]) / 3), 200);
      return Array.from({ length: steps }, (_, step) => to.map((end, axis) => end + (step / steps) * (from[axis] - end)));
    }));
  }

  /** Where a label goes: near its own place, within the part, and clear of other text and of curves. */
  function settle(box, slack, bounds, taken, ink) {
    const inside = (dx) => Math.max(Math.min(dx, bounds[2] - box[2]), bounds[0] - box[0]);
    const options = [0, -slack, slack].flatMap((dx) => [0, -3, 3, -6, 6, -9, 9, -12, 12].map((dy) => {
      const there = moved(box, inside(dx), dy);
      const core = [there[0], there[1] + 1.5, there[2], there[3] - 1.5];
      const covered = ink.filter(([x, y]) => overlap(core, [x, y, x, y])).length;
      const clashes = taken.filter((other) => overlap(core, other)).length;
      return { there, cost: 100 * clashes + 3 * covered + Math.abs(dy) + (dx ? 1 : 0) };
    }));
    return options.reduce((a, b) => (b.cost < a.cost ? b : a)).there;
  }

  /** The share of their size at which a grid's values fit in their narrowed cells. */
  function valueSize(values, factor) {
    const shares = values.flatMap(({ box }) => values
      .filter((other) => other.box[0] > box[2] && Math.abs(other.box[1] - box[1]) < 1)
      .map((other) => (factor * (middle(other.box, X) - middle(box, X))) / (size(box, X) + 3)));
    return Math.min(1, ...shares);
  }

  /** One part as an SVG of its own. Shapes are scaled by the factors; text and markers only move. */
  function draw(svg, items, factors) {
    const whole = extent(items);
    const shapes = items.filter((item) => !isText(item));
    const frame = shapes.length ? extent(shapes) : whole;
    const along = (at, axis) => at + (factors[axis] - 1) * (Math.min(Math.max(at, frame[axis]), frame[axis + 2]) - frame[axis]);
    const place = (point) => point.map(along);
    const shift = (box) => [X, Y].map((axis) => along(middle(box, axis), axis) - middle(box, axis));
    const shifted = (node, by) => element("g", { transform: `translate(${by})` }, node.cloneNode(true));
    const bounds = [...place(whole.slice(0, 2)), ...place(whole.slice(2))];
    const transform = `translate(${[X, Y].map((axis) => frame[axis] * (1 - factors[axis]))}) scale(${factors})`;

    const taken = [];
    const byNode = new Map(shapes.map((item) => [item.node, item]));
    const drawn = [...svg.querySelectorAll("*")].filter((node) => byNode.has(node)).map((node) => {
      const { box, clip } = byNode.get(node);
      if (node.tagName === "use" && size(box, X) < 12 && size(box, Y) < 12) {
        if (factors[X] < 0.9) taken.push(moved(box, ...shift(box)));
        return shifted(node, shift(box));
      }
      const copy = node.cloneNode();
      copy.setAttribute("vector-effect", "non-scaling-stroke");
      copy.setAttribute("stroke-width", ZOOM * (node.getAttribute("stroke-width") ?? 1));
      return element("g", { transform, ...(clip && { "clip-path": clip }) }, copy);
    });

    const ink = factors[X] < 0.9 ? inkOf(shapes, place) : [];
    const numbers = [];
    const lettering = svg.querySelector("g:has(> text)")?.cloneNode() ?? element("g", {});
    const values = isGrid(items) ? items.filter(isValue) : [];
    const share = valueSize(values, factors[X]);
    for (const { node, box } of values) {
      const group = shifted(node, shift(box));
      group.setAttribute("font-size", share * lettering.getAttribute("font-size"));
      lettering.append(group);
    }
    const labels = items.filter((item) => isText(item) && !values.includes(item));
    for (const item of labels.sort((a, b) => isNumber(b) - isNumber(a) || a.box[0] - b.box[0])) {
      const slack = (Math.max(1 - factors[X], 0) * size(item.box, X)) / 2;
      const isTitle = item.box[0] < frame[0] + 6 && item.box[2] > frame[0] + 6 && !item.node.hasAttribute("text-anchor");
      let box = moved(item.box, isTitle ? 0 : shift(item.box)[X], shift(item.box)[Y]);
      if (isNumber(item)) {
        if (numbers.some((other) => Math.abs(other[1] - box[1]) < 2 && overlap(box, other))) continue;
        numbers.push(box);
      } else if (factors[X] < 0.9 && !values.length) {
        const isInside = item.box[0] > frame[0] && item.box[3] < frame[3];
        box = settle(box, isTitle ? 0 : slack, [isInside ? frame[0] + 4 : bounds[0], ...bounds.slice(1)], taken, ink);
      }
      taken.push(box);
      lettering.append(shifted(item.node, [box[0] - item.box[0], box[1] - item.box[1]]));
    }

    // In a drawing that has shrunk, a label may have to stand on a line.
    if (factors[Y] < 0.9) lettering.setAttribute("class", "haloed");

    const view = around([bounds, ...taken]);
    const [width, height] = [size(view, X) + 2, size(view, Y) + 2];
    const inherited = ["font-family", "stroke-linejoin"].map((name) => [name, svg.getAttribute(name)]);
    const viewBox = [view[0] - 1, view[1] - 1, width, height].join(" ");
    const attributes = { ...Object.fromEntries(inherited), viewBox, width: ZOOM * width };
    return element("svg", attributes, element("g", { class: "origin", transform }), ...drawn, lettering);
  }

  function layOut(svg, room) {
    const items = itemsOf(svg);
    const key = keyOf(items);
    const inKey = new Set(key.flat());
    const body = items.filter((item) => !inKey.has(item));
    const rows = split(body, Y).map((row) => split(row, X));
    const panels = rows.some((row) => row.length > 1) ? rows.flat() : [body];
    // Drawings may share a scale bar, so all get one factor.
    const scale = Math.min(1, ...panels.map((panel) => factorFor(panel, room)));
    const factors = (panel) => {
      if (!panel.some(isNumber) && !isGrid(panel)) return [scale, scale];
      return [factorFor(panel, Math.min(room, MAX_STRETCH * size(extent(panel), X))), 1];
    };
    const entries = document.createElement("div");
    entries.append(...key.map((entry) => draw(svg, entry, [Math.min(1, factorFor(entry, room)), 1])));
    return [...panels.map((panel) => draw(svg, panel, factors(panel))), entries];
  }

  function follow(frame) {
    const svg = frame.querySelector("svg");
    const parts = Object.assign(document.createElement("div"), { className: "parts", ariaHidden: "true" });
    let last;
    const update = () => {
      const width = frame.clientWidth;
      if (!width || width === last || matchMedia("print").matches) return;
      last = width;
      const isNarrow = width < 0.95 * ZOOM * svg.viewBox.baseVal.width;
      parts.replaceChildren(...(isNarrow ? layOut(svg, width / ZOOM - 2) : []));
      frame.classList.toggle("reflowed", isNarrow);
    };
    svg.after(parts);
    update();
    addEventListener("resize", update);
  }

  document.fonts.ready.then(() => document.querySelectorAll("figure:not(.narrow) .scroll:has(> svg)").forEach(follow));
}
