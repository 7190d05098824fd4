// The form and the TOML: what is typed goes to the draft, and the draft comes back to both.

import { change, drawn, events, isBehind, state } from "./draft.js";
import { following } from "./following.js";
import { morph } from "./morph.js";
import { all, make, on, one, tabs, tell } from "./page.js";

const form = one("#form");
const toml = one("#toml");
let hop = Number(one("tr.opened", form)?.dataset.row ?? -1);
let visit = 0; // all that is typed in one visit to an input is undone together
let isTyping = false; // the last change came from the input that has the focus
let wantedKey = null;
let pause;

// A key may lie inside one input's value, as extra_loss.radome does.
function inputsOf(key) {
  const inputs = all(`[data-key="${CSS.escape(key)}"]`, form);
  return inputs.length || !key.includes(".") ? inputs : inputsOf(key.slice(0, key.lastIndexOf(".")));
}

const showTab = tabs(one("#design-tabs"), (name) => {
  form.hidden = name !== "form";
  one("#find").hidden = name !== "form";
  one("#toml-panel").hidden = name !== "toml";
});

function send(key, value) {
  for (const input of inputsOf(key)) if (input.value !== value) input.value = value;
  isTyping = true;
  change({ action: "field", key, value, visit });
}

on("focusin", "input, select, textarea", () => visit++);
on("input", "[data-key]", (input) => send(input.dataset.key, input.value));
on("input", "[data-key], #toml", () => {
  if (!state.faulty) document.body.classList.add("typing");
  clearTimeout(pause);
  pause = setTimeout(() => document.body.classList.remove("typing"), 600);
});
on("input", "[data-stops]", (slider) => {
  slider.ariaValueText = slider.dataset.stops.split("|")[slider.value];
  send(slider.dataset.for, slider.ariaValueText);
});
on("input", "#toml", () => change({ action: "text", value: toml.value, visit }));

on("paste", ".grid [data-key]", (input, event) => {
  const value = event.clipboardData.getData("text/plain");
  if (!/[\t\n]/.test(value.trim())) return;
  event.preventDefault();
  const grid = input.closest(".grid");
  const columns = all("[data-column]", grid).slice(input.closest("td").cellIndex - 1);
  const keys = columns.map((heading) => heading.dataset.column).join("\t");
  const row = Number(input.closest("tr").dataset.row);
  change({ action: "paste", kind: grid.dataset.kind, row, columns: keys, value });
});

// As in a spreadsheet, Enter and the arrows move within a column.
on("keydown", ".grid input", (input, event) => {
  const row = input.closest("tr");
  const next = { ArrowUp: row.previousElementSibling, ArrowDown: row.nextElementSibling, Enter: row.nextElementSibling };
  const cell = next[event.key]?.cells[input.closest("td").cellIndex];
  if (!cell) return;
  event.preventDefault();
  one("[data-key]", cell).focus();
});

on("click", "[data-hop]", (button) => {
  hop = hop === Number(button.dataset.hop) ? -1 : Number(button.dataset.hop);
  part.follow();
});

on("click", ".remove", ({ dataset: { kind } }) => {
  if (kind === "hop") hop = -1;
  one(`#add-${kind}`).focus({ preventScroll: true }); // the button itself is about to go
});

// A key that has no input yet gets one, once it is picked from the list or entered.
async function offer(input) {
  const key = `${input.dataset.offer}.${input.value.trim()}`;
  if (!input.value.trim() || !(await change({ action: "offer", key }))) return;
  [input.value, wantedKey] = ["", key];
  one("#notices").replaceChildren();
  part.again();
}
on("keydown", "[data-offer]", (input, event) => event.key === "Enter" && offer(input));
on("input", "[data-offer]", (input, { inputType }) => [undefined, "insertReplacementText"].includes(inputType) && offer(input));

function goTo(key) {
  const [input] = inputsOf(key);
  for (let fold = input?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  input?.scrollIntoView({ block: "center" });
  input?.focus();
  return input;
}

function goToLine(message) {
  showTab("toml");
  const lines = toml.value.split("\n").slice(0, Number(/\d+/.exec(message)?.[0] ?? 1));
  const end = lines.join("\n").length;
  toml.focus();
  toml.setSelectionRange(end - (lines.at(-1) ?? "").length, end);
  toml.scrollTop = (lines.length - 5) * parseFloat(getComputedStyle(toml).lineHeight);
}

on("click", "[data-fault]", (button) => {
  document.body.classList.remove("typing");
  const key = button.dataset.fault;
  const ofHop = /^hops\.(\d+)\./.exec(key);
  find("");
  showTab("form");
  if (key && goTo(key)) return;
  if (!ofHop || hop === Number(ofHop[1])) return goToLine(key ? "" : button.textContent);
  [hop, wantedKey] = [Number(ofHop[1]), key];
  part.follow();
});

function markFaults() {
  for (const note of all(".fault", form)) note.remove();
  for (const input of all("[aria-invalid]", form)) {
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
  }
  for (const [index, { input: key, kind, message, line }] of state.faults.entries()) {
    for (const input of inputsOf(key).filter((each) => !each.ariaInvalid)) {
      const grid = input.closest(".grid");
      const id = `fault-${index}-${input.id}`;
      const note = make("p", { className: `fault ${kind}`, id, textContent: grid ? line : message });
      input.ariaInvalid = true;
      input.dataset.kind = kind;
      input.setAttribute("aria-describedby", id);
      if (grid) grid.parentElement.insertBefore(note, one(".add", grid.parentElement));
      else input.closest(".field").append(note);
      for (let fold = input.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
    }
  }
}

function find(words) {
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const wanted = plain(words).split(/\s+/).filter(Boolean);
  if (!wanted.length && !form.classList.contains("finding")) return;
  one("#find").value = words;
  form.classList.toggle("finding", wanted.length > 0);
  for (const field of all(".field", form)) {
    const text = plain(`${field.id} ${one("label", field).textContent}`);
    field.hidden = !wanted.every((word) => text.includes(word));
  }
  for (const fold of all("details", form)) {
    fold.open = Boolean(one(wanted.length ? ".field:not([hidden])" : ":focus, [aria-invalid], .grid", fold));
  }
}
on("input", "#find", (input) => find(input.value));

const part = following(form, "form", () => ({ hop }), (answer) => {
  if (answer.error) return tell(answer.error, "fail");
  if (isBehind() || answer.revision !== state.revision) return false;
  for (const note of all(".fault", form)) note.remove();
  morph(form, answer.html, (input) => (isTyping || input.matches(".offer")) && input === document.activeElement);
  drawn.revision = answer.revision;
  find(one("#find").value);
  markFaults();
  if (wantedKey) goTo(wantedKey);
  wantedKey = null;
});

events.addEventListener("change", ({ detail }) => {
  if (!isBehind() && toml.value !== state.text) toml.value = state.text;
  if (!detail.isNew) return;
  isTyping &&= detail.isOwnTyping;
  markFaults();
  if (!detail.isOwnTyping) part.again();
});

// What was typed before this script ran is sent now. An input drops the line ends of a value by itself.
for (const input of all("input[data-key]", form)) {
  if (input.value !== input.defaultValue.replace(/[\r\n]/g, "")) send(input.dataset.key, input.value);
}
part.assume();
markFaults();
