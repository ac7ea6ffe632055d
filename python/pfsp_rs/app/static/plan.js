// The plan: its figures beside those of the file's order, its chart, and the ways to move a job.

import { button, byId, change, difference, fill, html } from "./dom.js";
import { jobList } from "./jobs.js";
import { act, announce, on, state } from "./link.js";

// The job that is picked, by its index in the file, which a move does not change.
let job = JSON.parse(sessionStorage.job ?? "null");
let wanted = null;
let quoting = false;

function position() {
  const at = state.plan.order.indexOf(job);
  return at < 0 ? null : at;
}

const canMove = () =>
  position() !== null && position() >= state.plan.started && !state.plan.timed && !state.status.search;

// One question at a time, and then the newest, so that a fast drag builds no queue.
async function quote() {
  for (quoting = true; wanted && !wanted.asked; ) {
    const move = Object.assign(wanted, { asked: true });
    const changes = await act("quote", { job: state.plan.order[move.from], to: move.to });
    if (!changes || move !== wanted) continue;
    const words = `${state.plan.names[move.from]} to place ${move.to + 1}`;
    const lines = changes.map((each) => `${each.label}: ${difference(each)}`);
    chart.quote([words, ...(lines.length ? lines : ["Changes nothing"])].join("\n"));
    announce({ passing: { text: [{ words: `${words}:` }], changes } });
  }
  quoting = false;
}

const moves = {
  pick(at, { reveal = true } = {}) {
    sessionStorage.job = job = state.plan.order[at];
    if (state.plan.chart) chart.pick(at);
    showJobs(reveal);
    return canMove();
  },
  over(from, to) {
    wanted = { from, to };
    if (!quoting) quote();
  },
  async drop(from, to) {
    const dragged = wanted;
    wanted = null;
    if (from !== to) await act("move", { job: state.plan.order[from], to });
    if (dragged) announce({ passing: null });
  },
  shift: (by) => canMove() && act("move", { job, by }),
  pin: () => canMove() && state.plan.pinnable && act("pin", { job }),
};
const chart = ganttChart(byId("gantt"), moves);
const list = jobList(moves);

function showJobs(reveal) {
  const at = position();
  list.show(state.plan, at, reveal);
  byId("job-tools").disabled = !canMove();
  Object.assign(byId("place"), { value: at === null ? "" : at + 1, max: state.plan.order.length });
  byId("pin").textContent = at !== null && at < state.plan.pinned ? "Unpin" : "Pin first";
  for (const id of ["pin", "around"]) byId(id).disabled = !state.plan.pinnable;
  byId("pin-hint").hidden = !state.plan.pinnable;
  byId("no-pins").hidden = state.plan.pinnable;
  byId("next-late").hidden = !state.plan.late.some(Boolean);
}

const card = (figure) =>
  html("div", { class: "panel card" },
    html("h3", {}, figure.label),
    html("p", { class: "figure" }, figure.text),
    html("p", { class: "hint" }, figure.detail),
    figure.file && html("div", { class: "against" },
      html("p", {}, `File's order: ${figure.file}`),
      html("p", { class: "verdict" }, figure.sign !== 0 && change(figure))));

function showPlan({ plan, status }) {
  if (!plan) return;
  fill(byId("cards"), plan.cards.map(card));
  byId("gantt").hidden = !plan.chart;
  byId("no-chart").hidden = Boolean(plan.chart);
  if (plan.chart) chart.show(plan.chart, { picked: position(), steady: status.search?.of_order });
  showJobs(!status.search);
}

async function showSummary() {
  const details = state.plan && byId("summary").parentNode.open && (await act("details"));
  if (details) fill(byId("summary"), details.summary.map(([label, text]) => [html("dt", {}, label), html("dd", {}, text)]));
}

function showStanding({ plan, form, status }) {
  if (!plan) return;
  const searching = status.search?.of_order;
  fill(byId("standing"), searching ? "Searching. This is the best plan so far, and Stop keeps it." : plan.standing, " ",
    plan.timed && form.stale && "It is for the earlier prices or limits. ",
    plan.timed && !status.search && button("Move jobs at normal speed", () => act("as_given")));
  byId("job-tools").disabled = !canMove();
}

byId("place").onchange = ({ target }) =>
  target.value && target.reportValidity() && act("move", { job, to: target.valueAsNumber - 1 });
byId("earlier").onclick = () => moves.shift(-1);
byId("later").onclick = () => moves.shift(1);
byId("next-late").onclick = () => {
  const [{ late }, from] = [state.plan, position() ?? -1];
  const next = late.findIndex((by, at) => by && at > from);
  moves.pick(next < 0 ? late.findIndex(Boolean) : next);
};
byId("summary").parentNode.ontoggle = showSummary;
byId("pin").onclick = moves.pin;
byId("around").onclick = () => {
  // This button is about to be disabled.
  byId("jobs").focus();
  act("solve", { around: job });
};
byId("gantt").querySelector("[data-part=find]").onkeydown = (event) => {
  const text = event.target.value.trim().toLowerCase();
  if (event.key !== "Enter" || !text) return;
  const names = state.plan.names.map((name) => name.toLowerCase());
  const at = names.includes(text) ? names.indexOf(text) : names.findIndex((name) => name.includes(text));
  if (at < 0) return;
  event.target.value = "";
  moves.pick(at);
  byId("jobs").focus();
};

const critical = byId("gantt").querySelector("[data-part=critical]");
const showPath = () => act("show_path", { shown: critical.checked });
critical.addEventListener("change", showPath);

on("desk", () => critical.checked && showPath());
on("opened", () => {
  sessionStorage.job = job = null;
  chart.forgetZoom();
});
on("plan", showPlan);
on("plan", showSummary);
on("status", showStanding);
on("step", chart.draw);
