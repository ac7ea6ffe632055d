// The list of jobs, in which they are picked and dragged. Only the rows in view exist.

import { byId, html } from "./dom.js";

const ROW = 28;
const [list, sheet] = [byId("jobs"), byId("jobs").firstChild];

// `moves` is as for the chart. Jobs are known by their positions.
export function jobList(moves) {
  let [plan, picked, drag] = [null, null, null];

  function row(at) {
    const gap = drag?.to === at && at !== drag.from ? (at < drag.from ? "above" : "below") : null;
    const element = html("div", {
      role: "option", id: `job-${at}`, class: gap,
      "aria-selected": at === picked, "aria-posinset": at + 1, "aria-setsize": plan.names.length,
    },
    html("span", { class: "place" }, `${at + 1}.`),
    html("span", { class: "name", title: plan.names[at] }, plan.names[at]),
    at < plan.pinned && html("span", { class: "badge pinned" }, at < plan.started ? "fixed" : "pinned"),
    plan.late[at] && html("span", { class: "badge error" }, `${plan.late[at]} late`));
    element.style.top = `${at * ROW}px`;
    return element;
  }

  function draw() {
    if (!plan) return;
    const first = Math.max(0, Math.floor(list.scrollTop / ROW) - 4);
    const count = Math.min(plan.names.length - first, Math.ceil(list.clientHeight / ROW) + 8);
    sheet.replaceChildren(...Array.from({ length: count }, (_, index) => row(first + index)));
    if (picked === null) list.removeAttribute("aria-activedescendant");
    else list.setAttribute("aria-activedescendant", `job-${picked}`);
  }

  const within = (at) => Math.max(0, Math.min(plan.names.length - 1, at));
  const rowAt = (y) => within(Math.floor((y - sheet.getBoundingClientRect().top) / ROW));

  // Runs in each frame of a drag, so that the list scrolls while the pointer rests beyond its edge.
  function follow() {
    if (!drag) return;
    const { top, bottom } = list.getBoundingClientRect();
    list.scrollTop += (Math.max(0, drag.y - bottom) - Math.max(0, top - drag.y)) / 2;
    aim();
    requestAnimationFrame(follow);
  }

  function aim() {
    const { top, bottom } = list.getBoundingClientRect();
    const to = rowAt(Math.max(top, Math.min(bottom - 2, drag.y)));
    if (to === drag.to) return;
    drag.to = to;
    moves.over(drag.from, to);
    draw();
  }

  function endDrag(drops) {
    if (!drag) return;
    if (drops) aim();
    const { from, to } = drag;
    drag = null;
    moves.drop(from, drops ? to : from);
    draw();
  }

  list.onscroll = draw;
  new ResizeObserver(draw).observe(list);
  list.onpointerdown = (event) => {
    if (event.button || !event.target.closest("[role=option]")) return;
    const from = rowAt(event.clientY);
    // The row under the pointer is about to be replaced, and would not pass the focus on.
    event.preventDefault();
    list.focus({ preventScroll: true });
    if (!moves.pick(from, { reveal: false })) return;
    drag = { from, to: from, y: event.clientY };
    list.setPointerCapture(event.pointerId);
    requestAnimationFrame(follow);
  };
  list.onpointermove = (event) => drag && (drag.y = event.clientY);
  list.onpointerup = () => endDrag(true);
  list.onpointercancel = () => endDrag(false);
  list.onkeydown = (event) => {
    const page = Math.floor(list.clientHeight / ROW);
    const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -1e9, End: 1e9 }[event.key];
    if (event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape") endDrag(false);
    else if (event.key.toLowerCase() === "p") moves.pin();
    else if (!by) return;
    else if (event.shiftKey || event.altKey) moves.shift(by);
    else moves.pick(within((picked ?? -1) + by));
    event.preventDefault();
  };

  return {
    show(next, at, reveal) {
      [plan, picked] = [next, at];
      sheet.style.height = `${plan.names.length * ROW}px`;
      if (reveal && at !== null) {
        list.scrollTop = Math.min(at * ROW, Math.max(list.scrollTop, (at + 1) * ROW - list.clientHeight));
      }
      draw();
    },
  };
}
