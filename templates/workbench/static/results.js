// The verdict, the tab of results, and the working of the figure that was clicked.

import { events, isBehind, isChanging, isLost, lostReason, state } from "./draft.js";
import { following } from "./following.js";
import { morph } from "./morph.js";
import { all, make, markBusy, on, one, tabs } from "./page.js";
import { address } from "./server.js";

const [summary, view, working] = ["#summary", "#view", "#working"].map((id) => one(id));
const subjects = {};
const trail = []; // of addresses, from the figure first clicked to the one shown
let name = "route";
let opener = null;

function show(element, answer) {
  if (answer.error) element.replaceChildren(make("p", { className: "alarm", textContent: answer.error }));
  else morph(element, answer.html);
}

// A verdict that the server has left standing for a second is as out of date as one that it has lost.
let patience = null;

function markStanding(isOverdue) {
  one("#results").classList.toggle("faulty", state.faulty || isOverdue);
  one("#unheard")?.remove();
  if (isOverdue && !one("#verdict mark")) {
    one("#verdict span").prepend(make("mark", { id: "unheard", textContent: summary.dataset.stale }));
  }
}

events.addEventListener("change", ({ detail }) => {
  if (detail.isNew) morph(summary, state.verdict);
  markBusy(summary, isBehind());
  if (detail.isNew || isLost() || !isBehind()) {
    clearTimeout(patience);
    patience = null;
    markStanding(Boolean(isLost()));
  }
  if (isChanging()) patience ??= setTimeout(markStanding, 1000, true);
  one("#lost").hidden = !isLost();
  if (isLost()) one("#lost").textContent = lostReason();
  if (detail.isDone && name === "compare" && !detail.isNew) viewing.again();
});

const viewing = following(
  view,
  "view",
  () => (name === "studies" ? null : { name, subject: subjects[name] ?? 0, pinned: name === "compare" && state.pinned }),
  (answer) => show(view, answer),
  { whileTyping: true },
);

const showTab = tabs(one("#result-tabs"), (chosen) => {
  if (chosen !== name) view.replaceChildren();
  name = chosen;
  view.hidden = name === "studies";
  view.setAttribute("aria-labelledby", `tab-${name}`);
  one("#studies").hidden = name !== "studies";
  events.dispatchEvent(new CustomEvent("change", { detail: {} }));
  view.scrollTop = 0;
});

export function showResults(chosen, subject = subjects[chosen]) {
  subjects[chosen] = subject;
  showTab(chosen);
}

on("input", "#subject", (select) => {
  subjects[name] = select.value;
  viewing.follow();
});

on("click", "[data-hop]", (button) => {
  subjects.hop = button.dataset.hop;
  viewing.follow();
});

const explaining = following(
  one("#step"),
  "step",
  () => (trail.length ? { address: trail.at(-1) } : null),
  (answer) => {
    show(one("#step"), answer);
    for (const link of all("[data-lesson]", working)) {
      link.href = address("lesson", { name: link.dataset.lesson, hop: link.dataset.ofHop });
    }
  },
);

function retrace() {
  working.hidden = !trail.length;
  one("#working-back").hidden = trail.length < 2;
  (trail.length ? working : opener)?.focus();
  explaining.follow();
}

function close() {
  trail.length = 0;
  retrace();
}

on("click", "[data-step]", (button) => {
  if (!working.contains(button)) [trail.length, opener] = [0, button];
  trail.push(button.dataset.step);
  retrace();
});
on("click", "#working-back", () => trail.pop() && retrace());
on("click", "#working-close", close);
on("keydown", "body", (_, event) => event.key === "Escape" && trail.length && !one("dialog[open]") && close());

one("#results").classList.toggle("faulty", state.faulty);
viewing.follow();
