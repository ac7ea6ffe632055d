// The settings' fields, and the messages whose advice fills them in.

import { all, button, html } from "./dom.js";
import { act, on, state } from "./link.js";

const fields = all("[data-setting]");
const edited = new Set();
// A date's field changes with every digit.
const DATE_PAUSE = 600;

export const choose = (setting, text, key = "") => act("choose", { setting, key, text });

function commit(field) {
  if (field.validity.valid && edited.delete(field)) choose(field.dataset.setting, field.value);
}

export const commitAll = () => [...edited].forEach(commit);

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
  const isDate = field.type === "datetime-local";
  if (!edited.has(field)) {
    const text = texts[setting] ?? (isDate ? own[setting] : "") ?? "";
    // To set a date again would end the typing of it.
    if (field.value !== text) field.value = text;
  }
  if (hint !== undefined) {
    field.placeholder = own[setting] ? `${own[setting]} (from the file)` : hint && `e.g. ${hint}`;
    field.title = field.placeholder;
    field.classList.toggle("own", setting in own);
  }
  const [blank, ...options] = field.options ?? [];
  if (setting === "objective") [blank, ...options].forEach((each) => (each.disabled = lacking.includes(each.value)));
  if (setting === "time_unit") blank.textContent = own[setting] ? `${own[setting]} (from the file)` : "not known";
}

for (const field of fields) {
  let timer = null;
  field.oninput = () => edited.add(field);
  field.onblur = () => commit(field);
  field.onchange = () => {
    edited.add(field);
    clearTimeout(timer);
    if (field.type === "datetime-local") timer = setTimeout(commit, DATE_PAUSE, field);
    else commit(field);
  };
}
addEventListener("beforeunload", commitAll);

// A text that was refused stays in its field until the settings next change.
on("form", () => state.form && fields.forEach((field) => show(field, state.form)));
