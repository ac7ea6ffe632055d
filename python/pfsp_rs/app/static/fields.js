// The settings' fields, and the messages whose advice fills them in.

import { all, button, html } from "./dom.js";
import { act, on, say, state } from "./link.js";

const fields = all("[data-setting]");
const edited = new Set();
// A date's field changes with every digit.
const DATE_PAUSE = 600;

export const choose = (setting, text, key = "") => act("choose", { setting, key, text });

async function commit(field) {
  if (!field.validity.valid || !edited.delete(field)) return;
  await choose(field.dataset.setting, field.value);
  // A text that was refused must not seem to hold.
  show(field, state.form);
}

// False if a date is half typed, which would otherwise seem to hold.
export function commitAll() {
  [...edited].forEach(commit);
  return fields.every((field) => field.closest("section").hidden || field.reportValidity());
}

function goTo(setting) {
  const own = fields.filter((field) => field.dataset.setting === setting);
  const field = own.find((each) => !each.closest("section").hidden) ?? own[0];
  document.querySelector(`nav a[href="#${field.closest("section").dataset.steps}"]`).click();
  field.closest("details")?.setAttribute("open", "");
  field.focus();
}

export const message = (pieces) =>
  pieces.map(({ words, setting, key, text }) => {
    if (!setting) return words;
    return button(words, () => (text === undefined ? goTo(setting) : choose(setting, text, key)));
  });

export const alert = (kind, heading, ...content) =>
  html("p", { class: `alert ${kind}` }, html("b", {}, heading), " ", ...content);

function show(field, { texts, own, lacking }) {
  const { setting, hint } = field.dataset;
  // These replace the file's, and so start from them. Other fields only show what it says.
  const text = texts[setting] ?? (["start", "shifts"].includes(setting) ? own[setting] : "") ?? "";
  // To set a date again would end the typing of it.
  if (!edited.has(field) && field.value !== text) field.value = text;
  if (hint !== undefined) {
    field.placeholder = own[setting] ? `${own[setting]} (from the file)` : hint && `e.g. ${hint}`;
    field.title = field.value || field.placeholder;
  }
  const [blank, ...options] = field.options ?? [];
  if (setting === "objective") [blank, ...options].forEach((each) => (each.disabled = lacking.includes(each.value)));
  if (setting === "time_unit") blank.textContent = own[setting] ? `${own[setting]} (file)` : "not known";
}

for (const field of fields) {
  let timer = null;
  field.oninput = () => edited.add(field);
  field.onblur = () => {
    if (!field.validity.valid) say(`“${field.previousElementSibling.textContent}” needs a whole date and a time of day`, true);
    commit(field);
  };
  field.onchange = () => {
    edited.add(field);
    clearTimeout(timer);
    if (field.type === "datetime-local") timer = setTimeout(commit, DATE_PAUSE, field);
    else commit(field);
  };
}
addEventListener("beforeunload", () => [...edited].forEach(commit));

on("form", () => state.form && fields.forEach((field) => show(field, state.form)));
