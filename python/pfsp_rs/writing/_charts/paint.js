"use strict";

// Draws the part of a plan that is in `view`, and says what is where.
function ganttPicture(canvas, data, view) {
  const pen = canvas.getContext("2d");
  const { ink, setup, fixed, blocked, late, closed, busy, off, restart } = data.colours;
  const FONT = "12px system-ui, sans-serif";
  const TOP = 14;
  const RIGHT = 32;
  const AXIS = 40;
  const SHORTEST_NAME = 8;
  const CURVE = 110;
  const CLOCK_STEPS = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 14400, 21600, 43200, 86400];
  const rows = data.due ? [...data.machines, "Due"] : data.machines;
  const rowHeight = Math.max(18, Math.min(46, Math.floor(560 / rows.length)));
  const barHeight = Math.round(rowHeight * 0.76);
  const barsEnd = TOP + rows.length * rowHeight;
  const bottom = barsEnd + data.curves.length * CURVE;
  const [begin, finish] = data.range;

  pen.font = FONT;
  const left = Math.min(180, 14 + Math.max(data.curves.length && 56, ...rows.map((name) => pen.measureText(name).width)));
  let [width, density] = [0, 1];

  const plotWidth = () => width - left - RIGHT;
  const toX = (time) => left + ((time - view.from) / view.length) * plotWidth();
  const toTime = (x) => view.from + ((x - left) / plotWidth()) * view.length;
  const inView = (time) => view.from <= time && time <= view.from + view.length;
  const snapped = (x) => Math.round(x * density) / density;
  const middleOf = (row) => TOP + (row + 0.5) * rowHeight;
  const isSparse = data.jobs.length <= 100;
  const lastStage = data.start[0].length - 1;
  const rowOf = (job, stage) => data.rows?.[job][stage] ?? stage;
  const number = (value) => String(Number(value.toPrecision(10)));
  const detail = (value) => (typeof value === "number" ? number(value) : value);
  const amount = (value) => number(value) + (data.unit ? ` ${data.unit}` : "");

  // The seconds by which clock changes have put the plant's clock ahead.
  const ahead = (time) => data.clock?.changes.findLast(([at]) => at <= time)?.[1] ?? 0;

  // The plant's readings are kept as if they were UTC, whatever the viewer's time zone.
  function clock(time) {
    const at = new Date(Math.round(data.clock.origin + time * data.clock.seconds + ahead(time)) * 1000);
    const [day, hour] = at.toISOString().split(/[T.]/);
    return [day, hour.replace(/:00$/, "")];
  }

  const moment = (time) => (data.clock ? clock(time).join(" ") : amount(time));

  function ticks() {
    const least = (view.length * 100) / plotWidth();
    const power = 10 ** Math.floor(Math.log10(least));
    let step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= least);
    let offset = 0;
    if (data.clock) {
      const { origin, seconds } = data.clock;
      const wanted = least * seconds;
      const size = CLOCK_STEPS.find((s) => s >= wanted) ?? Math.ceil(wanted / 86400) * 86400;
      step = size / seconds;
      offset = -(origin % size) / seconds;
    }
    const lead = (time) => ahead(time) / (data.clock?.seconds ?? 1);
    const first = Math.ceil((view.from + lead(view.from) - offset) / step);
    const readings = Array.from({ length: view.length / step + 2 }, (_, i) => offset + (first + i) * step);
    const times = readings.map((reading) => reading - lead(reading - lead(reading)));
    return times.filter(inView);
  }

  // Keeps both ends, as parallel machines differ in the last letters.
  function shortened(name, room) {
    const letters = [...name];
    for (let kept = Math.min(letters.length >> 1, 30); kept > 0 && pen.measureText(name).width > room; kept--) {
      name = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`;
    }
    return name;
  }

  function drawAxes() {
    let shownDay = null;
    pen.textAlign = "center";
    for (const time of ticks()) {
      pen.fillStyle = "#e3e7eb";
      pen.fillRect(Math.round(toX(time)), TOP, 1, bottom - TOP);
      pen.fillStyle = ink;
      const [day, label] = data.clock ? clock(time) : [null, amount(time)];
      pen.fillText(label, toX(time), bottom + 12);
      if (day !== shownDay) pen.fillText((shownDay = day), toX(time), bottom + 28);
    }
    pen.textAlign = "right";
    pen.fillStyle = ink;
    rows.forEach((name, row) => pen.fillText(shortened(name, left - 10), left - 8, middleOf(row)));
    data.curves.forEach((curve, index) => {
      const { low, high, toY } = scaleOf(curve, index);
      for (const value of new Set([low, high])) pen.fillText(Number(value.toPrecision(3)), left - 8, toY(value));
    });
  }

  function scaleOf({ values, cap }, index) {
    const low = values.reduce((a, b) => Math.min(a, b), 0);
    const high = values.reduce((a, b) => Math.max(a, b), cap ?? 0);
    const floor = barsEnd + (index + 1) * CURVE - 4;
    return { low, high, toY: (value) => floor - ((value - low) / (high - low || 1)) * (CURVE - 32) };
  }

  function drawCurve(curve, index) {
    const { high, toY } = scaleOf(curve, index);
    const x = (at) => Math.max(0, Math.min(width, toX(curve.edges[at])));
    pen.beginPath();
    pen.moveTo(x(0), toY(0));
    curve.values.forEach((value, at) => [at, at + 1].forEach((edge) => pen.lineTo(x(edge), toY(value))));
    pen.lineTo(x(curve.values.length), toY(0));
    pen.fillStyle = curve.colour;
    pen.strokeStyle = ink;
    pen.fill();
    pen.stroke();
    pen.fillStyle = late;
    if (curve.cap) pen.fillRect(left, toY(curve.cap), plotWidth(), 1);
    pen.fillStyle = ink;
    pen.textAlign = "left";
    pen.fillText(curve.name + (curve.cap ? `, capped at ${number(curve.cap)}` : ""), left + 4, toY(high) - 10);
  }

  // Fills a bar if it is in view, and returns the part that is. Whole pixels are quick to fill, and
  // of many bars within one pixel, only one is. What must not vanish has a `least` length.
  function bar(from, to, row, height, colour, least = 0) {
    const x = snapped(Math.max(toX(from), left - 2));
    const length = Math.max(snapped(Math.min(toX(to), width + 2)) - x, from < to && toX(to) > left ? least : 0);
    if (length <= 0) return null;
    const box = [x, snapped(middleOf(row) - height / 2), length > 4 ? length - 1 : length, snapped(height)];
    pen.fillStyle = colour;
    pen.fillRect(...box);
    return box;
  }

  function longestPiece(start, end, row) {
    const pauses = (data.closed[row] ?? []).filter(([from, to]) => from < end && to > start);
    const edges = [start, ...pauses.flat(), end];
    const pieces = Array.from({ length: pauses.length + 1 }, (_, i) => edges.slice(2 * i, 2 * i + 2));
    return pieces.reduce((most, piece) => (piece[1] - piece[0] > most[1] - most[0] ? piece : most));
  }

  // Closed time lies over the bars, so that work which pauses shows as pieces.
  function drawCalendar() {
    pen.globalAlpha = 1;
    data.closed.forEach((spans, row) => spans.forEach(([from, to]) => bar(from, to, row, rowHeight, closed)));
    data.busy.forEach((until, row) => bar(begin, until, row, rowHeight, busy));
    data.off.forEach((gaps, row) => gaps.forEach(([from, on, ready]) => {
      bar(from, on, row, 2, off);
      bar(on, ready, row, barHeight * 0.4, restart);
    }));
    data.dividers.forEach(([row, colour]) => bar(begin, finish, row - 0.5, 1, colour));
    if (data.now === null) return;
    pen.fillStyle = ink;
    pen.fillRect(toX(data.now), TOP, 1.5, rows.length * rowHeight);
    pen.fillText("now", toX(data.now), TOP / 2);
  }

  function drawJob(job, faded, marks) {
    const name = data.jobs[job];
    const isCritical = (stage) => marks.critical && data.critical?.[job][stage];
    const least = (stage) => (isCritical(stage) || (!faded && (marks.wanted || marks.pointed)) || isSparse ? 1 : 0);
    const opacity = (stage) => (faded ? 0.25 : marks.critical && !isCritical(stage) ? 0.55 : 1);
    // A colour is slow to set, so a job's bars go before all that lies beside and on them.
    const boxes = data.start[job].map((start, stage) => {
      const shade = data.shades[job][stage];
      pen.globalAlpha = opacity(stage);
      return bar(start, data.end[job][stage], rowOf(job, stage), barHeight * data.heights[shade], data.palette[shade], least(stage));
    });
    boxes.forEach((box, stage) => {
      const [row, start, end] = [rowOf(job, stage), data.start[job][stage], data.end[job][stage]];
      pen.globalAlpha = opacity(stage);
      if (data.setup_start) {
        bar(data.setup_start[job][stage], data.setup_end[job][stage], row, barHeight * 0.4, setup);
      }
      if (data.leave) bar(end, data.leave[job][stage], row, barHeight * 0.4, blocked);
      if (!box) return;
      if (data.included) bar(start, data.included_end[job][stage], row, box[3], fixed);
      if (!isCritical(stage) && box[2] < SHORTEST_NAME) return;
      pen.strokeStyle = pen.fillStyle = ink;
      if (isCritical(stage)) pen.strokeRect(...box);
      const [from, to] = longestPiece(Math.max(start, view.from), Math.min(end, view.from + view.length), row);
      if (toX(to) - toX(from) >= pen.measureText(name).width + 4) pen.fillText(name, toX((from + to) / 2), middleOf(row) + 1);
    });
    pen.globalAlpha = faded ? 0.15 : 1;
    if (data.release?.[job]) mark(data.release[job], TOP - 4, 4, setup);
    if (data.pinned[job]) drawPin(job);
    if (data.due) drawDueDate(job, faded, job === marks.pointed?.job || (job === marks.picked && inView(dueTime(job))));
  }

  function drawPin(job) {
    pen.fillStyle = ink;
    pen.beginPath();
    pen.arc(toX(data.start[job][0]) + 4, middleOf(rowOf(job, 0)) - barHeight / 2, 3.5, 0, 2 * Math.PI);
    pen.fill();
  }

  function drawPicked(job) {
    pen.strokeStyle = ink;
    pen.lineWidth = 2;
    data.start[job]?.forEach((start, stage) => {
      const [from, to] = [toX(start), toX(data.end[job][stage])];
      if (to > from) pen.strokeRect(from, middleOf(rowOf(job, stage)) - barHeight / 2, to - from, barHeight);
    });
  }

  // Where a job would go if it were dropped before or after this one.
  function gapAt(job, stage, after) {
    const time = data[after ? "end" : "start"][job][stage];
    return { left: toX(time), top: middleOf(rowOf(job, stage)) - rowHeight / 2, height: rowHeight };
  }

  const dueTime = (job) => Math.max(begin, Math.min(finish, data.due[job]));

  function drawDueDate(job, faded, singled) {
    const row = data.machines.length;
    const colour = data.tardiness[job] ? late : setup;
    mark(dueTime(job), middleOf(row) + 4, -4, colour, !data.tardiness[job]);
    const [start, end, last] = [data.start[job][lastStage], data.end[job][lastStage], rowOf(job, lastStage)];
    if (data.tardiness[job]) bar(start, end, last + barHeight / rowHeight / 2, 3, late, 1);
    if (faded || ((data.jobs.length > 30 || !data.linked) && !singled)) return;
    pen.strokeStyle = colour;
    pen.beginPath();
    pen.moveTo(toX(end), middleOf(last) + barHeight / 2);
    pen.lineTo(toX(dueTime(job)), middleOf(row));
    pen.stroke();
  }

  // A triangle that points down, or up if its size is negative.
  function mark(time, y, size, colour, hollow = false) {
    pen.fillStyle = pen.strokeStyle = colour;
    pen.beginPath();
    pen.moveTo(toX(time), y + size);
    pen.lineTo(toX(time) - size, y - size);
    pen.lineTo(toX(time) + size, y - size);
    pen.closePath();
    if (hollow) pen.stroke();
    else pen.fill();
  }

  function draw(marks) {
    const height = bottom + AXIS;
    canvas.style.height = `${height}px`;
    [width, density] = [canvas.clientWidth, devicePixelRatio];
    const size = [width, height].map((length) => Math.round(length * density));
    if (canvas.width === size[0] && canvas.height === size[1] && pen.reset) pen.reset();
    else [canvas.width, canvas.height] = size;
    pen.scale(density, density);
    pen.font = FONT;
    pen.textBaseline = "middle";
    drawAxes();
    pen.beginPath();
    pen.rect(left - 1, 0, plotWidth() + 1, height);
    pen.clip();
    pen.textAlign = "center";
    const { wanted, pointed } = marks;
    const names = data.jobs.map((name) => name.toLowerCase());
    const matches = names.includes(wanted) ? (name) => name === wanted : (name) => name.includes(wanted);
    const faded = names.map((name, job) => (pointed ? pointed.job !== job : !matches(name)));
    for (const behind of [true, false]) faded.forEach((fades, job) => fades === behind && drawJob(job, fades, marks));
    drawCalendar();
    data.curves.forEach(drawCurve);
    drawPicked(marks.picked);
  }

  function operationAt(x, y) {
    const row = Math.floor((y - TOP) / rowHeight);
    if (x < left || row < 0 || row >= rows.length) return null;
    const time = toTime(x);
    const isDue = row === data.machines.length;
    const stageOf = (at) => (isDue ? lastStage : (data.rows?.[at].indexOf(row) ?? row));
    const within = (from, to, at) => from && from[at][stageOf(at)] <= time && time <= to[at][stageOf(at)];
    const job = data.jobs.findIndex((_, at) =>
      isDue
        ? Math.abs(toX(dueTime(at)) - x) < 5
        : within(data.start, data.leave ?? data.end, at) || within(data.setup_start, data.setup_end, at),
    );
    return job < 0 ? null : { job, stage: stageOf(job) };
  }

  function nearest(x, stage) {
    const away = (job) => Math.abs((data.start[job][stage] + data.end[job][stage]) / 2 - toTime(x));
    return data.jobs.reduce((best, _, job) => (away(job) < away(best) ? job : best), 0);
  }

  const due = (job) =>
    `Due ${moment(data.due[job])}, ${data.tardiness[job] ? `late by ${amount(data.tardiness[job])}` : "on time"}`;

  function about(job) {
    const first = Math.max(0, data.work[job].findIndex(Boolean));
    const runs = `${data.jobs[job]} runs from ${moment(data.start[job][first])} to ${moment(data.end[job][lastStage])}.`;
    return data.due ? `${runs} ${due(job)}.` : runs;
  }

  function describe({ job, stage }) {
    const [start, end] = [data.start[job][stage], data.end[job][stage]];
    const changeover = data.setups?.[job][stage];
    const held = data.leave && data.leave[job][stage] - end;
    return [
      `Job ${data.jobs[job]} (${job + 1} of ${data.jobs.length}) on ${data.lines > 1 ? "" : "machine "}${data.machines[rowOf(job, stage)]}`,
      `${moment(start)} to ${moment(end)}, takes ${amount(data.work[job][stage])}`,
      data.pinned[job] && "Pinned, or started",
      data.included?.[job][stage] && `Of that, setup: ${amount(data.included[job][stage])}`,
      changeover && `Changeover before it: ${amount(changeover)}`,
      held && `Blocked after it: ${amount(held)}`,
      ...Object.entries(data.details).map(([name, values]) => `${name}: ${detail(values[job][stage])}`),
      data.release && `Released ${moment(data.release[job])}`,
      data.due && due(job),
      data.critical?.[job][stage] && "On the critical path",
    ].filter(Boolean).join("\n");
  }

  return { draw, toTime, operationAt, nearest, gapAt, about, describe };
}
