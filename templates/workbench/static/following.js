// A part of the page that follows the design, later than the verdict and never ahead of it.

import { events, isBehind, state } from "./draft.js";
import { Lost, get } from "./server.js";

// `wanted` gives the query, or null while the part is hidden. `show` is told each answer that is still wanted.
export function following(element, path, wanted, show, { whileTyping = false } = {}) {
  let shown = null;
  let isOut = false;
  const key = (query, revision) => query && JSON.stringify([query, revision]);

  async function follow() {
    const query = wanted();
    const isCurrent = !query || shown === key(query, state.revision);
    element.ariaBusy = !isCurrent || isBehind();
    if (isCurrent || isOut || (isBehind() && !whileTyping)) return;
    isOut = true;
    const revision = state.revision;
    let answer;
    try {
      answer = await get(path, query);
    } catch (error) {
      if (error instanceof Lost) return;
      answer = { revision, error: error.message };
    } finally {
      isOut = false;
    }
    if (key(query) === key(wanted()) && show(answer) !== false) shown = key(query, answer.revision);
    // An answer from ahead of this tab waits for the tab to catch up.
    if (answer.revision <= state.revision) follow();
  }

  events.addEventListener("change", follow);
  return {
    follow,
    again() {
      shown = null;
      follow();
    },
    assume: () => (shown = key(wanted(), state.revision)),
  };
}
