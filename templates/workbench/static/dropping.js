// A file that is dropped or chosen: asking what it is, and sending it.

import { all, answered, make, on, one, tell } from "./page.js";
import { fetched, pageOf, tab } from "./server.js";

const dialog = one("#upload");
const HINTS = { sites: /site|sitio|estaci/i, sheet: /sheet|hoja|memo/i, record: /record|reading|npr|lectura/i };

async function roleOf(file) {
  const roles = all("[name=role]", dialog);
  const suits = (role) => role.dataset.suffixes.split(" ").some((end) => file.name.toLowerCase().endsWith(end));
  const possible = roles.filter(suits);
  if (!possible.length) {
    const known = new Set(roles.flatMap((role) => role.dataset.suffixes.split(" ")));
    throw new Error(`${file.name}: ${dialog.dataset.unknown} ${[...known].join(" ")}`);
  }
  if (possible.length === 1) return possible[0];
  for (const role of roles) role.parentElement.hidden = !suits(role);
  const likeliest = possible.find((role) => HINTS[role.value]?.test(file.name)) ?? possible[0];
  for (const role of roles) role.checked = role.autofocus = role === likeliest;
  one("#upload-name").textContent = file.name;
  const hops = all("#grid-hop tbody tr").map((row) => {
    const [start, end] = all("input", row).map((input) => input.value);
    return make("option", { value: row.dataset.row, text: `${start} – ${end}`, selected: row.matches(".opened") });
  });
  one("#upload-hop")?.replaceChildren(...hops);
  return (await answered(dialog)) && one(":checked[name=role]", dialog);
}

// `before` runs ahead of the sending, and `after` is told the file's role, its hop and its name.
export function takeFiles(before = () => {}, after = () => {}) {
  async function take(files) {
    for (const file of files) {
      const role = await roleOf(file);
      if (!role) continue;
      await before();
      const query = { role: role.value, name: file.name, hop: one("#upload-hop")?.value ?? 0, tab };
      // One byte beyond the limit is enough for the server to refuse it in its own words.
      const body = file.slice(0, Number(role.dataset.limit) + 1);
      const answer = await (await fetched("upload", query, { method: "POST", body })).json();
      if (answer.open) location.assign(pageOf({ file: answer.open }));
      else await after(role.value, query.hop, answer.name);
    }
  }

  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    one("#dropping").hidden = false;
  });
  addEventListener("dragleave", (event) => event.relatedTarget || (one("#dropping").hidden = true));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    one("#dropping").hidden = true;
    take([...event.dataTransfer.files]).catch((error) => tell(error.message, "fail"));
  });
  on("click", "[data-choose]", () => one("#chooser").click());
  on("change", "#chooser", (chooser) => take([...chooser.files]).finally(() => (chooser.value = "")));
}
