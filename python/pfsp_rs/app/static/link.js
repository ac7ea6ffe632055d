// The way to the server, which keeps all the work. The tab knows only the name of its desk.

import { byId, facts } from "./dom.js";

export const state = {};
const listeners = [];
const waiting = [];
let socket = null;
let tasks = 0;

// A duplicated tab inherits its original's storage, but only a tab that was left is marked so.
let isCopy = !sessionStorage.left;
sessionStorage.left = "";
addEventListener("pagehide", () => {
  sessionStorage.left = "yes";
  socket.close();
});
addEventListener("pageshow", () => (sessionStorage.left = ""));

export const deskUrl = (path) => `${facts.root}${sessionStorage.desk}/${path}`;

// Calls the listener whenever any of these sections of the state is new.
export function on(sections, listener, { first = false } = {}) {
  listeners[first ? "unshift" : "push"]([sections.split(" "), listener]);
}

export function announce(news) {
  Object.assign(state, news);
  for (const [sections, listener] of listeners) {
    if (sections.some((name) => name in news)) listener(state);
  }
}

export function connect() {
  const query = `desk=${sessionStorage.desk ?? ""}${isCopy ? "&copy" : ""}`;
  socket = new WebSocket(`ws://${location.host}${facts.root}tab?${query}`);
  socket.onmessage = ({ data }) => {
    const news = JSON.parse(data);
    if (news.desk) [sessionStorage.desk, isCopy, byId("offline").hidden] = [news.desk, false, true];
    const answered = "answer" in news && waiting.shift();
    announce(news);
    if (answered) answered(news.answer);
  };
  socket.onclose = () => {
    byId("offline").hidden = false;
    for (const answered of waiting.splice(0)) answered(null);
    setTimeout(connect, 1000);
  };
}

// The pointer shows that something is under way, once it takes long enough to notice.
async function busy(task) {
  tasks += 1;
  const timer = setTimeout(() => document.body.classList.add("busy"), 200);
  document.body.ariaBusy = "true";
  try {
    return await task();
  } finally {
    clearTimeout(timer);
    tasks -= 1;
    document.body.ariaBusy = String(tasks > 0);
    if (!tasks) document.body.classList.remove("busy");
  }
}

export async function act(action, given = {}) {
  if (socket.readyState !== WebSocket.OPEN) return null;
  socket.send(JSON.stringify([action, given]));
  return busy(() => new Promise((answered) => waiting.push(answered)));
}

export const say = (words, failed = false) => announce({ notice: { text: [{ words }], failed } });

// The response, or null once the user has been told why not.
export const request = (path, options) => busy(async () => {
  const response = await fetch(deskUrl(path), options).catch(() => null);
  if (response?.ok) return response;
  say(response ? await response.text() : "The file did not get through. Try again.", true);
  return null;
});
