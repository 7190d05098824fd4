// What both pages share: finding elements, delegated events, tabs, notices and dialogs.

export const one = (selector, within = document) => within.querySelector(selector);
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];

export function on(type, selector, handle) {
  document.addEventListener(type, async (event) => {
    const element = event.target.closest?.(selector);
    try {
      if (element) await handle(element, event);
    } catch (error) {
      tell(error.message, "fail");
    }
  });
}

export function make(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

// What is behind the inputs fades, after a pause that keeps a quick answer from flickering.
export function markBusy(element, isBusy) {
  if (String(isBusy) === element.ariaBusy) return;
  element.ariaBusy = isBusy;
  element.classList.remove("late");
  clearTimeout(element.fading);
  if (isBusy) element.fading = setTimeout(() => element.classList.add("late"), 250);
}

export function tell(text, tone = "") {
  const notices = one("#notices");
  const notice = make("p", { className: tone, textContent: text });
  const close = make("button", { type: "button", textContent: "×", ariaLabel: notices.dataset.close });
  close.onclick = () => notice.remove();
  notice.append(close);
  notices.replaceChildren(notice);
  setTimeout(() => notice.remove(), tone ? 20000 : 8000);
}

export function answered(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
}

export function ask(text, yes) {
  one("#question-text").textContent = text;
  one("#question .primary").textContent = yes;
  return answered(one("#question"));
}

export function tabs(list, show) {
  const buttons = all("[role=tab]", list);
  function choose(name) {
    for (const button of buttons) {
      button.ariaSelected = button.dataset.tab === name;
      button.tabIndex = button.dataset.tab === name ? 0 : -1;
    }
    show(name);
  }
  for (const [index, button] of buttons.entries()) {
    button.onclick = () => choose(button.dataset.tab);
    button.onkeydown = ({ key }) => {
      const next = { ArrowLeft: index - 1, ArrowRight: (index + 1) % buttons.length, Home: 0, End: -1 }[key];
      if (next === undefined) return;
      buttons.at(next).focus();
      buttons.at(next).click();
    };
  }
  return choose;
}

on("click", "dialog .buttons button", (button) => button.closest("dialog").close(button.value));
