// Builds elements. Text only ever goes in as text.

export const byId = (id) => document.getElementById(id);
export const all = (selector) => [...document.querySelectorAll(selector)];
export const facts = JSON.parse(byId("facts").textContent);
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

const present = (children) => children.flat(2).filter((child) => child || child === 0);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = value;
    else if (value !== null && value !== undefined) element.setAttribute(name, value);
  }
  element.append(...present(children));
  return element;
}

export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const button = (label, onclick, attributes = {}) =>
  html("button", { type: "button", class: "small", onclick, ...attributes }, label);

// The keyboard stays on the control with the same `data-keep`, or else in the same part of the page.
export function fill(parent, ...children) {
  const focused = parent.contains(document.activeElement) && document.activeElement;
  parent.replaceChildren(...present(children));
  if (!focused || focused === parent) return;
  const same = [...parent.querySelectorAll("[data-keep]")].find((each) => each.dataset.keep === focused.dataset.keep);
  if (!same && !parent.hasAttribute("tabindex")) parent.tabIndex = -1;
  (same ?? parent).focus({ preventScroll: true });
}

// An arrow and a word say what the colour does.
export const change = (figure, label = "") =>
  html("span", { class: `change ${figure.sign > 0 ? "worse" : "better"}` },
    figure.sign > 0 ? "▲ " : "▼ ", label && `${label}: `, difference(figure));

export const difference = ({ sign, by, counts }) => `${by} ${sign > 0 ? "more" : counts ? "fewer" : "less"}`;
