// Files in, by a button or a drop, and files out.

import { all, byId, facts, html } from "./dom.js";
import { act, request, say, state } from "./link.js";

const chooser = byId("chooser");
let chosenKind = "jobs";

async function upload(kind, files) {
  const [file] = files;
  if (files.length !== 1) return files.length && say("Drop one file at a time.", true);
  // A browser shows no answer that comes before it has sent everything.
  if (file.size > facts.largest) {
    return say(`“${file.name}” cannot be used: the file is larger than the limit of ${facts.largest / 1e6} MB`, true);
  }
  say(`Reading ${file.name}…`);
  if (await request(`upload/${kind}?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file })) await act("look");
}

export function chooseFile(kind) {
  chosenKind = kind;
  chooser.click();
}

async function download(what) {
  const name = `${state.file.name.replace(/(-plan|-front)?\.\w+$/, "")}-${what}`;
  say(`Making ${name}…`);
  const response = await request(`download/${what}`);
  if (!response) return;
  const href = URL.createObjectURL(await response.blob());
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  say(`${name} is in your downloads`);
}

chooser.onchange = () => {
  upload(chosenKind, [...chooser.files]);
  // So that the same file can be chosen again, once it has been mended.
  [chosenKind, chooser.value] = ["jobs", ""];
};
for (const each of all("[data-upload]")) each.onclick = () => chooseFile(each.dataset.upload);
for (const each of all("[data-download]")) each.onclick = () => download(each.dataset.download);

for (const kind of ["dragover", "dragleave", "drop"]) {
  addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", kind === "dragover");
    // Beside the prices' fields, a file is one of prices.
    const priced = event.target.closest?.(".energy aside");
    if (kind === "drop") upload(priced ? "tariff" : "jobs", event.dataTransfer.files);
  });
}
