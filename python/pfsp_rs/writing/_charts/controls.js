"use strict";

// The chart in `root`, with its tools. With `moves`, a bar can be picked, and dragged to another
// place in the order. Jobs are known by their positions.
function ganttChart(root, moves = null) {
  const part = (name) => root.querySelector(`[data-part=${name}]`);
  const [canvas, tip, gap] = ["canvas", "tip", "gap"].map(part);
  const view = { from: 0, length: 0 };
  const marks = { pointed: null, picked: null, wanted: "", critical: false };
  let data = null;
  let picture = null;
  let drag = null;

  const span = () => data.range[1] - data.range[0];

  function draw() {
    if (!picture || !canvas.clientWidth) return;
    marks.wanted = part("find").value.trim().toLowerCase();
    marks.critical = part("critical").checked;
    picture.draw(marks);
    part("about").textContent = marks.picked === null ? "" : picture.about(marks.picked);
  }

  function look(from, length) {
    view.length = Math.min(length, span());
    view.from = Math.max(data.range[0], Math.min(from, data.range[1] - view.length));
    draw();
  }

  function zoom(factor, about = view.from + view.length / 2) {
    const length = Math.max(span() / 1e5, Math.min(span(), view.length * factor));
    look(about - ((about - view.from) * length) / view.length, length);
  }

  function tell(text, event) {
    tip.hidden = !text;
    if (text) tip.textContent = text;
    if (!text || !event) return;
    tip.style.left = "0";
    tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 24))}px`;
    tip.style.top = `${Math.min(event.clientY + 18, innerHeight - tip.offsetHeight - 4)}px`;
  }

  function point(operation, event) {
    const changed = operation?.job !== marks.pointed?.job;
    marks.pointed = operation;
    tell(operation && picture.describe(operation), event);
    if (changed) draw();
  }

  function carry(event) {
    const { job, stage } = drag.bar;
    if (gap.hidden && Math.abs(event.clientX - drag.x) < 4) return;
    if (marks.pointed) point(null);
    const to = picture.nearest(event.offsetX, stage);
    tell(to === drag.to ? tip.textContent : `${data.jobs[job]} to place ${to + 1}`, event);
    if (to === drag.to) return;
    [drag.to, gap.hidden] = [to, false];
    for (const [side, at] of Object.entries(picture.gapAt(to, stage, to > job))) gap.style[side] = `${at}px`;
    moves.over(job, to);
  }

  function endDrag(drops) {
    if (!gap.hidden) {
      tell(null);
      moves.drop(drag.bar.job, drops ? drag.to : drag.bar.job);
    }
    [drag, gap.hidden] = [null, true];
  }

  function showKey() {
    part("key").replaceChildren(...data.key.map(([name, colour, shape], at) => {
      const [entry, sample] = ["span", "i"].map((tag) => document.createElement(tag));
      sample.className = shape;
      sample.style.color = colour;
      if (shape === "speed") sample.style.scale = `1 ${data.heights[at]}`;
      entry.append(sample, name);
      return entry;
    }));
  }

  canvas.onwheel = (event) => {
    // Once all is in view, the wheel goes back to scrolling the page.
    if (event.deltaY > 0 && view.length === span()) return;
    event.preventDefault();
    point(null);
    zoom(1.25 ** Math.sign(event.deltaY), picture.toTime(event.offsetX));
  };
  canvas.onpointerdown = (event) => {
    if (event.button) return;
    const bar = picture.operationAt(event.offsetX, event.offsetY);
    drag = { x: event.clientX, bar: bar && moves?.pick(bar.job) ? bar : null };
    canvas.setPointerCapture(event.pointerId);
    point(bar, event);
  };
  canvas.onpointermove = (event) => {
    if (!drag) return point(picture.operationAt(event.offsetX, event.offsetY), event);
    if (drag.bar) return carry(event);
    point(null);
    look(view.from - picture.toTime(event.clientX) + picture.toTime(drag.x), view.length);
    drag.x = event.clientX;
  };
  canvas.onpointerup = () => endDrag(true);
  canvas.onpointercancel = () => endDrag(false);
  canvas.onmouseleave = () => point(null);
  canvas.onkeydown = (event) => {
    const pan = (share) => look(view.from + share * view.length, view.length);
    const action = {
      ArrowLeft: () => pan(-0.2),
      ArrowRight: () => pan(0.2),
      "+": () => zoom(0.5),
      "=": () => zoom(0.5),
      "-": () => zoom(2),
      0: () => zoom(Infinity),
      Escape: () => endDrag(false),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };
  canvas.ondblclick = part("reset").onclick = () => zoom(Infinity);
  part("zoom-in").onclick = () => zoom(0.5);
  part("zoom-out").onclick = () => zoom(2);
  part("find").oninput = part("critical").onchange = draw;
  addEventListener("resize", draw);

  return {
    draw,
    // Keeps any zoom. A steady axis does not shrink with the plan, so that the gain shows.
    show(next, { picked = null, steady = false } = {}) {
      const zoomed = data && view.length < span();
      if (steady && data) next.range[1] = Math.max(next.range[1], data.range[1]);
      [data, picture] = [next, ganttPicture(canvas, next, view)];
      Object.assign(marks, { picked, pointed: null });
      tell(null);
      showKey();
      look(view.from, zoomed ? view.length : span());
    },
    forgetZoom: () => (data = picture = null),
    pick(job) {
      marks.picked = job;
      const [from, to] = [data.start[job][0], data.end[job].at(-1)];
      const hidden = to < view.from || from > view.from + view.length;
      look(hidden ? (from + to - view.length) / 2 : view.from, view.length);
    },
    // What the drag under way would cost.
    quote(text) {
      if (!gap.hidden) tell(text);
    },
  };
}
