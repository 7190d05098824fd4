// The design's state, and the changes on their way to it.
// One request is out at a time, so an older answer can never arrive after a newer one.

import { ask, one, tell } from "./page.js";
import { context, Lost, post } from "./server.js";

export const state = JSON.parse(one("main").dataset.state);
export const events = new EventTarget(); // "change": the state, or whether it is behind what was typed
export const drawn = { revision: state.revision }; // the form as it is seen, whose rows a change means
context.file = state.name;

const waiting = [];
let out = null;
let lost = false;

const isEdit = (change) => change && change.sent.action !== "look";
export const isBehind = () => Boolean(lost) || [out, ...waiting].some(isEdit);
const HARMLESS = ["look", "save", "pin", "unpin", "offer", "refresh"]; // to the verdict
export const isChanging = () => [out, ...waiting].some((each) => each && !HARMLESS.includes(each.sent.action));
export const isLost = () => lost;

function announce(detail = {}) {
  events.dispatchEvent(new CustomEvent("change", { detail }));
}

// Resolves to whether it was done. Of several values for one input, only the last need be sent.
export function change(sent) {
  return new Promise((resolve) => {
    const last = waiting.at(-1);
    if (last && "visit" in sent && last.sent.action === sent.action && last.sent.key === sent.key) {
      waiting.pop().resolve(true);
    }
    waiting.push({ sent: { drawn: drawn.revision, ...sent }, resolve });
    sendNext();
    if (sent.action !== "look") announce();
  });
}

// Once this resolves, the server has all that was typed.
export async function settled() {
  if (lost || !(await change({ action: "look" }))) throw new Lost(document.body.dataset.lost);
}

async function delivered(sent) {
  const answer = await post("change", { revision: state.revision, ...sent });
  if (!answer.question) return answer;
  const agreed = `${sent.agreed ?? ""} ${answer.question}`;
  return (await ask(answer.text, answer.yes)) ? delivered({ ...sent, agreed }) : null;
}

async function sendNext() {
  if (out || !waiting.length) return;
  const { sent, resolve } = (out = waiting.shift());
  let answer = null;
  try {
    // To look while text is waiting would hide from the server that the text is older than another tab's.
    const isNeedless = sent.action === "look" && waiting.some(isEdit);
    answer = isNeedless ? {} : await delivered(sent);
    lost = false;
  } catch (error) {
    lost = error instanceof Lost || (sent.action === "look" && error.message);
    if (error instanceof Lost && "visit" in sent) waiting.unshift(out);
    else if (sent.action !== "look") tell(error.message, "fail");
  }
  const isLook = sent.action === "look";
  const isOvertaken = isLook && waiting.some(isEdit);
  if (answer && !isOvertaken) Object.assign(state, answer);
  // After a refusal the inputs must go back to what the design holds, and until then they are ahead of it.
  if (!answer && !lost && !isLook) waiting.push({ sent: { action: "refresh" }, resolve() {} });
  context.file = state.name;
  out = null;
  const isNew = answer && !isOvertaken && "text" in answer;
  announce({ isNew, isOwnTyping: "visit" in sent, isDone: Boolean(answer) && !isLook });
  if (answer?.notes?.length) tell(answer.notes.join(" "));
  resolve(Boolean(answer));
  if (!lost) sendNext();
}

export const lostReason = () => (typeof lost === "string" ? lost : document.body.dataset.lost);

// Other tabs, other programs and a stopped server are all noticed by looking.
function look() {
  if (waiting.length) sendNext();
  else if (!out) change({ action: "look" });
}

const others = new BroadcastChannel("relay-budget");
others.onmessage = look;
events.addEventListener("change", ({ detail }) => detail.isDone && others.postMessage(null));
setInterval(() => document.hidden || look(), 1500);
document.addEventListener("visibilitychange", look);
addEventListener("focus", look);

addEventListener("pagehide", () => {
  // The request that is out may be cut off, so it goes again, unless a later value follows it.
  const typed = [out, ...waiting.splice(0)].filter((each) => each && "visit" in each.sent);
  for (const sent of new Map(typed.map(({ sent }) => [sent.key, sent])).values()) {
    post("change", { revision: state.revision, ...sent }, { keepalive: true }).catch(() => {});
  }
});
addEventListener("beforeunload", (event) => {
  if ((lost && waiting.some(isEdit)) || (state.atRisk && !state.saved)) event.preventDefault();
});
