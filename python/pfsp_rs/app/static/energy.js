// Step 3: prices, power, and the plans that trade time for energy or money.

import { button, byId, fill, html, svg } from "./dom.js";
import { alert, message } from "./fields.js";
import { chooseFile } from "./files.js";
import { act, on, state } from "./link.js";

const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [210, 64, 24, 24, 40];
const HOURS = { s: 3600, min: 60 };

function sideFile(kind, label, name, otherwise) {
  const open = button(name ? "Change" : "Open a file", () => chooseFile(kind), { "data-keep": kind, "aria-label": `Open a file with the ${label.toLowerCase()}` });
  const remove = name && button("Remove", () => act("remove", { kind }), { "aria-label": `Remove ${name}` });
  return html("p", { class: "side-file" }, html("span", {}, html("b", {}, `${label}: `), name ?? otherwise), open, remove);
}

function showTerms({ form }) {
  if (!form) return;
  fill(byId("side-files"),
    sideFile("machines", "Power", form.files.machines, form.powered ? "from the workbook" : "not known yet"),
    sideFile("tariff", "Prices", form.files.tariff, "type them below, or"));
  byId("typed-prices").hidden = Boolean(form.files.tariff);
}

function axis(values, from, to) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = (high - low) * 0.04 || Math.abs(high) * 0.05 || 1;
  const least = (high - low + 2 * margin) / 6;
  const step = [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(least))).find((size) => size >= least);
  const ticks = [];
  for (let tick = Math.ceil((low - margin) / step); tick * step <= high + margin; tick++) ticks.push(tick * step);
  return { ticks, at: (value) => from + ((value - low + margin) / (high - low + 2 * margin)) * (to - from) };
}

function plot({ points, knee, chosen, axis: label, unit }, width) {
  const long = points.at(-1).makespan > 3 * HOURS[unit];
  const [hour, shownUnit] = long ? [HOURS[unit], "h"] : [1, unit];
  const x = axis(points.map((point) => point.makespan / hour), LEFT, width - RIGHT);
  const y = axis(points.map((point) => point.bill), HEIGHT - BOTTOM, TOP);
  const places = points.map((point) => ({ cx: x.at(point.makespan / hour), cy: y.at(point.bill) }));
  const number = (value) => value.toLocaleString("en", { maximumSignificantDigits: 7 });
  const take = (index) => index >= 0 && index < points.length && index !== chosen && act("point", { index });
  const onclick = (event) => {
    const box = event.currentTarget.getBoundingClientRect();
    const away = places.map(({ cx, cy }) => Math.hypot(cx - event.clientX + box.left, cy - event.clientY + box.top));
    take(away.indexOf(Math.min(...away)));
  };
  const onkeydown = (event) => {
    const at = chosen ?? knee;
    const to = { ArrowLeft: at - 1, ArrowDown: at - 1, ArrowRight: at + 1, ArrowUp: at + 1, Home: 0, End: points.length - 1, Enter: at }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    take(to);
  };
  return svg("svg", {
    role: "slider", tabindex: 0, "data-keep": "front", "aria-label": "The plan, from the fastest to the cheapest",
    "aria-valuemin": 1, "aria-valuemax": points.length, "aria-valuenow": (chosen ?? knee) + 1,
    "aria-valuetext": spelled(points[chosen ?? knee]), onclick, onkeydown,
  },
  y.ticks.map((tick) => [
    svg("line", { class: "rule", x1: LEFT, x2: width - RIGHT, y1: y.at(tick), y2: y.at(tick) }),
    svg("text", { x: LEFT - 8, y: y.at(tick) + 4, "text-anchor": "end" }, number(tick))]),
  x.ticks.map((tick) => svg("text", { x: x.at(tick), y: HEIGHT - BOTTOM + 17, "text-anchor": "middle" }, number(tick))),
  svg("text", { x: 0, y: 12 }, label),
  svg("text", { x: (LEFT + width) / 2, y: HEIGHT - 5, "text-anchor": "middle" }, `Makespan${unit ? ` (${shownUnit})` : ""}`),
  svg("path", { class: "steps", d: places.map(({ cx, cy }, at) => (at ? `H${cx}V${cy}` : `M${cx} ${cy}`)).join("") }),
  places.map((place, at) => svg("circle", { ...place, r: points.length > 150 ? 2 : 4.5 }, svg("title", {}, spelled(points[at])))),
  svg("text", { class: "named", x: places[knee].cx + 10, y: places[knee].cy - 11 }, "best compromise"),
  chosen !== null && svg("circle", { ...places[chosen], r: 9, class: "chosen" }));
}

const spelled = (point) => `${point.ends}, for ${point.costs}`;

function showFront() {
  const { front } = state;
  const place = byId("front");
  if (!front) {
    return fill(place, html("p", { class: "hint" },
      "A plan that takes longer can run slower, switch machines off and wait for cheap hours. ",
      "With the machines' power, this finds the plans that no other beats on both time and energy. With prices too, it weighs time against money."));
  }
  if (!place.clientWidth) return;
  const { points, chosen } = front;
  fill(place,
    state.form.stale && alert("doubt", "Out of date.", "These plans and their costs are for the earlier prices, power or limits. Find the trade-off again."),
    html("p", {}, chosen === null ? "The plan below is none of these. " : html("b", {}, `Plan ${chosen + 1} of ${points.length}: ${spelled(points[chosen])}. `),
      "Click a point for its plan, or use the arrow keys."),
    plot(front, place.clientWidth),
    html("p", { class: "hint" }, front.terms.map(([label, text]) => `${label}: ${text}. `)),
    front.doubts.map((doubt) => alert("doubt", "Check:", message(doubt))));
}

on("form", showTerms);
on("front form step", showFront);
addEventListener("resize", showFront);
