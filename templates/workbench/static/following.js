// A part of the page that follows the design, later than the verdict and never ahead of it.

import { events, isBehind, state } from "./draft.js";
import { markBusy } from "./page.js";
import { Lost, get } from "./server.js";

// `wanted` gives the query, or null while the part is hidden. `show` is told each answer that is still wanted.
export function following(element, path, wanted, show, { whileTyping = false } = {}) {
  let shown = null;
  let isOut = false;
  let pause, step;
  const key = (query, revision) => query && JSON.stringify([query, revision]);

  function mark() {
    const isCurrent = !wanted() || shown === key(wanted(), state.revision);
    markBusy(element, !isCurrent || isBehind());
    return isCurrent;
  }

  async function follow() {
    const query = wanted();
    if (mark() || isOut || (isBehind() && !whileTyping)) return;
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

  // The server is left to the verdict until the typing pauses, though a long drag is followed in steps.
  function soon({ detail }) {
    if (!detail.isOwnTyping && !isBehind()) return follow();
    mark();
    clearTimeout(pause);
    pause = setTimeout(follow, 200);
    step ??= setTimeout(() => ((step = null), whileTyping && follow()), 800);
  }

  events.addEventListener("change", soon);
  return {
    follow,
    again() {
      shown = null;
      follow();
    },
    assume: () => (shown = key(wanted(), state.revision)),
  };
}
