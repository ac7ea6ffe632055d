// Step 4: the work lists, and the commands that repeat the run.

import { all, button, byId, fill, html } from "./dom.js";
import { act, deskUrl, on, say } from "./link.js";

const workList = (label, query, kind) =>
  html("a", { class: `button ${kind}`, href: deskUrl(`work-lists${query}`), target: "_blank" }, label);

function command([label, text]) {
  const field = html("textarea", { readonly: "", rows: 2, "aria-label": label }, text);
  const copy = () => {
    field.select();
    navigator.clipboard.writeText(text).then(() => say("Copied the command"), () => say("The command is selected. Copy it with Ctrl+C"));
  };
  return [html("h3", {}, label), html("div", { class: "command" }, field, button("Copy", copy, { class: null, "aria-label": `Copy: ${label}` }))];
}

async function showShare({ plan, front, step }) {
  const details = plan && step === "share" && (await act("details"));
  if (!details) return;
  for (const each of all("[data-needs-front]")) each.hidden = !front;
  fill(byId("work-lists"), workList("All machines", "", "primary"), details.machines.map((name, at) => workList(name, `?machine=${at}`, "")));
  const hint = details.commands.length
    ? "Run it in the folder that holds your files. A search goes by the clock, so it may end on a slightly different plan."
    : "No command gives this plan, as it was not searched for here. Keep it as JSON.";
  fill(byId("commands"), html("p", { class: "hint" }, hint), details.commands.map(command));
}

on("plan front step", showShare);
