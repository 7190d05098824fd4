// What a symbol means and what a cited equation says, on hover, focus or tap.
function startTips() {
  const tip = document.getElementById("tip");
  let subject = null;

  const scopeOf = (symbol) => symbol.closest("[data-meanings]");
  for (const scope of document.querySelectorAll("[data-meanings]")) {
    const meanings = new Map(Object.entries(JSON.parse(scope.dataset.meanings)));
    for (const symbol of scope.querySelectorAll(":is(.lines, .label) [data-symbol]")) {
      const meaning = meanings.get(symbol.dataset.symbol);
      if (meaning && scopeOf(symbol) === scope) symbol.dataset.meaning = meaning;
    }
  }
  // An equation is one stop for the Tab key. The arrows then move among its symbols.
  for (const equation of document.querySelectorAll(".lines math")) {
    equation.querySelectorAll("[data-meaning]").forEach((symbol, at) => symbol.setAttribute("tabindex", at ? -1 : 0));
  }
  for (const source of document.querySelectorAll(".lesson .source")) {
    const pieces = source.textContent.split(/(\(\d+\))/).map((piece, at) => {
      const cited = at % 2 && document.getElementById("e" + piece.slice(1, -1));
      return cited ? html("button", { type: "button", "data-cites": cited.id }, piece) : piece;
    });
    source.replaceChildren(...pieces);
  }

  function copy(original) {
    const made = original.cloneNode(true);
    for (const each of [made, ...made.querySelectorAll("*")]) {
      for (const name of ["tabindex", "data-meaning", "aria-describedby"]) each.removeAttribute(name);
    }
    return made;
  }

  function content(target) {
    if (target.dataset.meaning) return [mathml("math", {}, copy(target)), ": " + target.dataset.meaning];
    const cited = document.getElementById(target.dataset.cites);
    return [...cited.querySelectorAll(".label > :first-child, .lines")].map(copy);
  }

  function place() {
    if (!subject) return;
    const [at, size, room] = [subject.getBoundingClientRect(), tip.getBoundingClientRect(), document.documentElement];
    const left = Math.min(at.left + (at.width - size.width) / 2, room.clientWidth - size.width - 6);
    tip.style.left = `${Math.max(6, left)}px`;
    const { top, bottom } = (subject.closest("math") ?? subject).getBoundingClientRect(); // clear of the equation
    tip.style.top = `${top > size.height + 14 ? top - size.height - 6 : bottom + 6}px`;
  }

  function show(target) {
    if (target === subject) return;
    subject?.removeAttribute("aria-describedby");
    for (const each of document.querySelectorAll(".alike")) each.classList.remove("alike");
    subject = target;
    tip.hidden = !target;
    if (!target) return;
    tip.replaceChildren(...content(target));
    target.setAttribute("aria-describedby", tip.id);
    for (const symbol of target.closest(".lesson").querySelectorAll("[data-meaning]")) {
      const same = ["symbol", "meaning"].every((key) => symbol.dataset[key] === target.dataset[key]);
      if (same) symbol.classList.add("alike");
    }
    place();
  }

  const explain = (event) => show(event.target.closest?.("[data-meaning], [data-cites]") ?? null);
  for (const kind of ["focusin", "click"]) document.addEventListener(kind, explain);
  document.addEventListener("pointermove", (event) => event.pointerType === "touch" || explain(event));
  document.addEventListener("focusout", () => show(null));
  document.addEventListener("scroll", place, true);
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") show(null);
    const move = arrow(event);
    if (!move || !event.target.dataset?.meaning) return;
    const symbols = [...event.target.closest("math").querySelectorAll("[data-meaning]")];
    symbols[symbols.indexOf(event.target) + move]?.focus();
    event.preventDefault();
  });
}

// +1 for → and −1 for ←. With a modifier they are the browser's own.
function arrow(event) {
  const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  return modified ? 0 : ({ ArrowRight: 1, ArrowLeft: -1 }[event.key] ?? 0);
}
