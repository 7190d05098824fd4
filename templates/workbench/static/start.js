// The first page.

import { takeFiles } from "./dropping.js";
import { all, ask, on } from "./page.js";
import { pageOf, post } from "./server.js";

for (const link of all("[data-open]")) link.href = pageOf({ file: link.dataset.open });

on("click", "[data-start]", async (button) => {
  button.ariaBusy = true;
  const begun = await post("begin", { start: button.dataset.start }).finally(() => (button.ariaBusy = false));
  location.assign(pageOf({ file: begun.open }));
});
on("click", "[data-discard]", async (button) => {
  if (!(await ask(button.dataset.question, button.textContent))) return;
  await post("discard", { name: button.dataset.discard });
  location.reload();
});
on("click", "[data-language]", (button) => location.assign(pageOf({ language: button.dataset.language })));
takeFiles();
