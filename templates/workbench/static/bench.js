// The page of one design: its toolbar and its keys. The rest is in the modules that it brings in.

import { change, events, isBehind, settled, state } from "./draft.js";
import { takeFiles } from "./dropping.js";
import "./form.js";
import { make, on, one, tell } from "./page.js";
import { showResults } from "./results.js";
import { fetched, pageOf } from "./server.js";
import { runOn } from "./studies.js";

const fileName = one("#file-name");
let named = state.name;

function showState() {
  const saved = one("#saved");
  // What is still on its way to the server is not saved either.
  const isSaved = state.saved && !isBehind();
  const word = isSaved ? saved.dataset.yes : saved.dataset.no;
  if (saved.textContent !== word) saved.textContent = word;
  saved.classList.toggle("not", !isSaved);
  one("#undo").ariaDisabled = !state.undo;
  one("#redo").ariaDisabled = !state.redo;
  one("#on-disk").hidden = !state.changedOnDisk;
  one("#at-risk").hidden = !state.atRisk;
  one("#at-risk").textContent = state.atRisk;
  if (named !== state.name) {
    named = state.name;
    fileName.value = named.split("/").at(-1);
    document.title = `${fileName.value} · relay-budget`;
    history.replaceState(null, "", pageOf({ file: named }));
  }
}

const save = () => change({ action: "save", name: fileName.value });

async function download(button) {
  if (button.ariaBusy === "true") return;
  button.ariaBusy = true;
  try {
    await settled();
    const response = await fetched("memo", { format: button.dataset.memo, full: one("#full").checked ? 1 : "" });
    const { name, notes } = JSON.parse(response.headers.get("Relay-Memo"));
    const href = URL.createObjectURL(await response.blob());
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
    if (notes.length) tell(notes.join(" "), "note");
  } finally {
    button.ariaBusy = false;
    one("#formats").open = false;
  }
}

on("click", "[data-action]", ({ dataset: { action, kind, row } }) => change({ action, kind, row: Number(row ?? 0) }));
on("click", "#save", save);
on("keydown", "#file-name", (_, event) => event.key === "Enter" && save());
on("click", "[data-memo]", download);
on("click", "body", (_, event) => event.target.closest("#formats") || (one("#formats").open = false));
on("click", "[data-language]", async (button) => {
  await settled();
  location.replace(pageOf({ language: button.dataset.language }));
});
on("keydown", "body", (_, event) => {
  if (event.key === "Escape") one("#formats").open = false;
  if (!(event.ctrlKey || event.metaKey) || event.altKey || one("dialog[open]")) return;
  const key = event.key.toLowerCase();
  const action = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[key];
  // An input that is no part of the design keeps the browser's own undo.
  if (key === "s") save();
  else if (action && !event.target.matches("#file-name, #find, [data-option], [data-offer]")) change({ action });
  else return;
  event.preventDefault();
});

takeFiles(settled, async (role, hop, name) => {
  await settled();
  if (role === "sheet") await runOn("check", "");
  if (role === "record") await runOn("diagnose", name);
  if (role === "profile") showResults("hop", hop);
});
events.addEventListener("change", showState);
showState();
