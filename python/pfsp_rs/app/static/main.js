// The frame around the steps: which one shows, the notice, undo, and Solve or Stop.

import { all, button, byId, change, fill, html } from "./dom.js";
import { alert, commitAll, message } from "./fields.js";
import { act, announce, connect, on, state } from "./link.js";
import "./energy.js";
import "./plan.js";
import "./share.js";
import "./sheet.js";

const links = all("nav a");
const runs = all("[data-run]").map((element) => [element, element.textContent]);

function showStep() {
  const named = links.find((link) => link.hash === location.hash) ?? links[0];
  const step = state.file ? named.hash.slice(1) : "welcome";
  for (const link of links) link.ariaCurrent = link === named ? "step" : null;
  for (const part of all("[data-needs-file]")) part.hidden = !state.file;
  for (const part of all("[data-steps]")) {
    part.hidden = !part.dataset.steps.split(" ").includes(step) || ("needsPlan" in part.dataset && !state.plan);
  }
  if (step !== state.step) announce({ step });
}

function goTo(hash) {
  location.hash = hash;
  showStep();
  // What had the keyboard may have gone.
  links.find((link) => link.hash === hash).focus();
}

// Comes before the steps hear of it, since a chart can only be drawn where it shows.
function showFile({ file }) {
  byId("file-name").textContent = file?.name ?? "";
  byId("file-title").textContent = file?.title ?? "";
  document.title = file ? `${file.name} · pfsp` : "pfsp";
  if (file && file.identity !== sessionStorage.identity) {
    sessionStorage.identity = file.identity;
    announce({ opened: true });
    goTo(state.front ? "#energy" : state.sheet || file.error || file.doubts.length ? "#sheet" : "#plan");
  }
  showStep();
}

function showNotice({ notice, passing, status, plan }) {
  const { text, failed, changes, moved } = passing ?? notice ?? {};
  if (failed) return fill(byId("notice"), alert("error", "Not done.", message(text)));
  const free = Number.isInteger(moved) && plan?.pinnable && !status.search;
  fill(byId("notice"), text && html("span", {}, message(text)),
    changes?.map((each) => change(each, each.label)),
    changes?.length === 0 && html("span", { class: "hint" }, "No figure changes."),
    free && button("Keep it and all before it, and solve the rest", () => act("solve", { around: moved })));
}

function showStatus({ status, plan }) {
  const { search } = status;
  for (const name of ["undo", "redo"]) {
    byId(name).disabled = !status[name] || Boolean(search);
    byId(name).title = status[name] || "";
  }
  for (const fields of all("fieldset:not(#job-tools)")) fields.disabled = Boolean(search);
  byId("share").inert = Boolean(search);
  byId("still-searching").hidden = !search;
  for (const [element, label] of runs) {
    element.textContent = search ? "Stop" : label;
    element.disabled = !plan;
    Object.assign(element.nextElementSibling, { hidden: !search, value: search ? search.elapsed / search.limit : 0 });
  }
}

for (const link of [...links, byId("go-on")]) {
  link.onclick = (event) => {
    event.preventDefault();
    goTo(link.hash);
  };
}
addEventListener("hashchange", showStep);
for (const each of all("[data-act]")) each.onclick = () => act(each.dataset.act);
for (const [element] of runs) {
  element.onclick = () => {
    if (state.status.search) act("stop");
    else if (commitAll()) act(element.dataset.run);
  };
}
addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  // A field has an undo of its own.
  if (!["z", "y"].includes(key) || event.target.matches("input:not([type=checkbox]), textarea")) return;
  event.preventDefault();
  byId(key === "y" || event.shiftKey ? "redo" : "undo").click();
});

on("file", showFile, { first: true });
on("notice passing", showNotice);
on("status", showStatus);
connect();
