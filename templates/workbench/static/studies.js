// Starting a study, watching it, and taking up its answer.

import { settled } from "./draft.js";
import { following } from "./following.js";
import { morph } from "./morph.js";
import { all, make, on, one } from "./page.js";
import { showResults } from "./results.js";
import { get, post } from "./server.js";

const [panel, report] = [one("#studies"), one("#study")];
let timer;

const watching = following(report, "study", () => (panel.hidden ? null : {}), (answer) => {
  if (answer.error) return;
  morph(report, answer.html);
  clearTimeout(timer);
  if (answer.running) timer = setTimeout(watching.again, 250);
});

async function listTables(choices = {}) {
  const listed = (await get("tables")).files;
  for (const select of all("select", panel)) {
    const chosen = choices[select.parentElement.dataset.study] ?? select.value;
    const files = [...new Set([...listed, chosen])].filter(Boolean);
    select.replaceChildren(select.options[0], ...files.map((file) => make("option", { value: file, text: file })));
    select.value = chosen;
  }
  one("#solvable").replaceChildren(...all("[data-solve]").map((each) => make("option", { value: each.dataset.solve })));
}

async function tell(sent) {
  await settled();
  morph(report, (await post("study", sent)).html);
  await settled();
  watching.again();
}

async function run(kind) {
  showResults("studies");
  const options = all(`[data-study=${kind}] [data-option]`).map((input) => [input.dataset.option, input.value]);
  await tell({ kind, ...Object.fromEntries(options) });
  report.scrollIntoView({ block: "nearest" });
}

export async function runOn(kind, file) {
  await listTables({ [kind]: file });
  await run(kind);
}

on("click", "#tab-studies", () => listTables());
on("click", "[data-study] button", (button) => run(button.parentElement.dataset.study));
on("keydown", "[data-study] input", (_, event) => event.key === "Enter" && run("solve"));
on("click", "[data-job]", (button) => tell({ kind: button.dataset.job }));
on("click", "[data-solve]", (button) => {
  one("[data-option=key]").value = button.dataset.solve;
  return Promise.all([listTables(), run("solve")]);
});
