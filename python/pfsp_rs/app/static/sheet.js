// Step 1: the sheet with its roles, and the doubts beside it.

import { button, byId, counted, facts, fill, html } from "./dom.js";
import { alert, choose, message } from "./fields.js";
import { act, on } from "./link.js";

const USED_AS_IT_IS = ["job", undefined];
const mark = (strip) => strip.doubt && html("b", { class: "badge", title: "In doubt" }, "?");

const nameOf = ({ name }) => (/^\d+$/.test(name) ? `Table ${name}` : name);

function roleMenu(strip, name) {
  const { setting, key, role, label } = strip;
  if (!setting) return label;
  const roles = facts.roles[setting];
  const offered = roles.some(([each]) => each === role) ? roles : [[role, label], ...roles];
  const menu = html("select", {
    "aria-label": `Role of ${name}${strip.doubt ? ", in doubt" : ""}`,
    "data-keep": `${setting} ${strip.place}`,
    onchange: () => choose(setting, menu.value, key),
  }, offered.map(([value, text]) => html("option", { value }, text)));
  menu.value = role;
  return menu;
}

const heading = (strip, scope) =>
  html("th", { scope, "data-role": strip.role, class: strip.doubt ? "doubted" : null, title: strip.evidence && `Why: ${strip.evidence}` },
    html("small", {}, strip.place.split(" ").at(-1), " ", mark(strip)),
    roleMenu(strip, `${strip.place} ${strip.name ?? ""}`.trim()));

// Headings and what is left out win. Otherwise a cell has the colour of what it says about its job.
function roleOfCell(row, column) {
  const [ofJob, other] = column.setting === "rows" ? [column, row] : [row, column];
  return USED_AS_IT_IS.includes(ofJob.role) ? other.role : ofJob.role;
}

function showSheet({ sheet, file }) {
  if (!sheet) {
    ["tables", "table-role", "pages"].forEach((id) => fill(byId(id)));
    const why = file?.error ? "It shows here once the file can be read." : "This file holds its times in a fixed format, so there are no roles to choose.";
    return fill(byId("grid"), html("p", { class: "hint" }, why));
  }
  const { tables, page, pages, columns, rows, cells } = sheet;
  const table = tables[sheet.shown];
  const look = (at, to) => () => act("look", { table: at.key, page: to });
  fill(byId("tables"), tables.map((each) =>
    button([nameOf(each) + (each.name === each.label ? "" : `: ${each.label}`), mark(each)], look(each, 0),
      { class: null, "data-role": each.role, "data-keep": each.key, "aria-pressed": each === table })));
  fill(byId("table-role"), `${nameOf(table)} (${table.place}) is read as `, roleMenu(table, `table ${table.name}`), ` Why: ${table.evidence}.`);
  fill(byId("grid"), html("table", {},
    html("thead", {}, html("tr", {}, html("th", { scope: "col" }, html("small", {}, "Role")), columns.map((each) => heading(each, "col")))),
    html("tbody", {}, rows.map((row, at) => html("tr", {}, heading(row, "row"),
      cells[at].map((text, across) => html("td", { "data-role": roleOfCell(row, columns[across]) }, text)))))));
  const turns = { First: 0, Previous: Math.max(0, page - 1), Next: Math.min(pages - 1, page + 1), Last: pages - 1 };
  fill(byId("pages"), pages > 1 && [
    Object.entries(turns).map(([label, to]) => button(label, look(table, to), { "data-keep": label })),
    `Page ${page + 1} of ${pages}`,
  ]);
}

function showChoices(choices) {
  const item = ({ setting, key, label }) =>
    html("li", {}, label, button("Take back", () => choose(setting, "", key), { "aria-label": `Take back ${label}` }));
  const list = (title, own, ...more) =>
    own.length > 0 && [html("h3", {}, title), html("ul", { class: "choices" }, own.map(item)), ...more];
  fill(byId("choices"),
    list("Remembered for these headings", choices.filter((each) => each.recalled), button("Forget them all", () => act("forget"))),
    list("Your choices", choices.filter((each) => !each.recalled)));
}

function showFile({ file }) {
  if (!file) return;
  const { error, notes } = file;
  const undo = () => file.choices.length > 0 && [" ", button("Undo the last step", () => act("undo"))];
  const refusal = () => error && alert("error", "This cannot be planned yet.", message(error), undo());
  const recalled = file.choices.filter((each) => each.recalled);
  // Last week's reason to leave a job out may be gone.
  const leftOut = recalled.filter((each) => each.setting === "rows" && each.text === "ignore").map(({ key }) =>
    [{ words: `${key} is left out only because you chose so last time. ` }, { words: "Take it in", setting: "rows", key, text: "" },
      { words: "Leave it out", setting: "rows", key, text: "ignore" }]);
  const doubts = [...file.doubts, ...leftOut];
  const checks = (some) => some.map((doubt) => alert("doubt", "Check:", message(doubt)));
  const title = error ? "Something is in the way" : doubts.length ? `${counted(doubts.length, "doubt")} to settle` : "Ready to plan";
  fill(byId("verdict"), html("h2", {}, title), refusal(), checks(doubts),
    !error && !doubts.length && alert("fine", "✓ No doubts.", "To read a row or a column otherwise, change its role."));
  fill(byId("warnings"), refusal(), checks(doubts.slice(0, 2)),
    doubts.length > 2 && html("a", { href: "#sheet" }, `${counted(doubts.length - 2, "more doubt")} in step 1`),
    recalled.length > 0 && html("p", { class: "hint" }, `Read as you chose last time: ${recalled.map((each) => each.label).join("; ")}.`));
  fill(byId("notes"), notes.length > 0 && [html("h3", {}, "What was understood"),
    html("ul", { class: "notes" }, notes.map((note) => html("li", {}, message(note))))]);
  showChoices(file.choices);
  const badge = byId("doubt-count");
  badge.textContent = error ? "needs you" : counted(doubts.length, "doubt");
  badge.classList.toggle("error", Boolean(error));
  badge.hidden = !error && !doubts.length;
  byId("go-on").hidden = Boolean(error);
}

on("sheet", showSheet);
on("file", showFile);
