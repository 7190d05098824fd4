// Revealing the steps in turn, and marking the lines that one rests on.
function select(lesson, step) {
  const grounds = step?.dataset.restsOn.split(" ").map((number) => "e" + number) ?? [];
  for (const each of lesson.querySelectorAll(".step")) {
    each.classList.toggle("current", each === step);
    each.classList.toggle("ground", grounds.includes(each.id));
  }
}

function startLesson(section) {
  const stages = [...section.querySelectorAll(".stage")];
  const pager = section.querySelector(".pager");
  const [next, back, all, again, place, progress] = [".next", ".back", ".all", ".again", ".place", "progress"].map(
    (selector) => pager.querySelector(selector),
  );
  let shown;

  function reveal(count) {
    shown = Math.max(1, Math.min(count, stages.length));
    const done = shown === stages.length;
    const focused = document.activeElement;
    stages.forEach((stage, at) => stage.classList.toggle("ahead", at >= shown));
    select(section, stages[shown - 1].querySelector(".step"));
    place.textContent = stages[shown - 1].dataset.place;
    Object.assign(progress, { max: stages.length, value: shown });
    // Not `disabled`, which would drop the focus.
    next.setAttribute("aria-disabled", done);
    back.setAttribute("aria-disabled", shown === 1);
    section.classList.toggle("finished", done);
    [all.hidden, again.hidden] = [done, !done];
    if (focused === all || focused === again) (done ? again : all).focus({ preventScroll: true });
  }

  function go(count) {
    reveal(count);
    const stage = stages[shown - 1];
    const fits = stage.offsetHeight < innerHeight - 2 * pager.offsetHeight;
    stage.scrollIntoView({ block: fits ? "nearest" : "start" });
  }

  next.addEventListener("click", () => go(shown + 1));
  back.addEventListener("click", () => go(shown - 1));
  all.addEventListener("click", () => reveal(stages.length));
  again.addEventListener("click", () => go(1));
  for (const kind of ["click", "focusin"]) {
    section.addEventListener(kind, ({ target }) => target.closest(".step") && select(section, target.closest(".step")));
  }
  reveal(1);
  return {
    section,
    reveal,
    move: (by) => go(shown + by),
    uncover: (target) => reveal(Math.max(shown, 1 + stages.findIndex((stage) => stage.contains(target)))),
  };
}

function startLessons() {
  const lessons = [...document.querySelectorAll(".lesson")].map(startLesson);
  const holding = (target) => lessons.find(({ section }) => section.contains(target));
  const isReached = (box) => box.getClientRects().length && box.getBoundingClientRect().top < innerHeight / 2;

  const atOnce = document.getElementById("at-once");
  atOnce.addEventListener("change", () => lessons.forEach(({ reveal }) => reveal(atOnce.checked ? Infinity : 1)));

  document.addEventListener("keydown", (event) => {
    if (!arrow(event) || event.target.closest("input, select, .lines")) return;
    const lesson = lessons.findLast(({ section }) => isReached(section)) ?? lessons[0];
    (event.target.closest(".pager") ? holding(event.target) : lesson).move(arrow(event));
    event.preventDefault();
  });

  // A link may lead to a step that is not yet revealed: lesson.html#e12.
  function arrive(hash) {
    const target = document.getElementById(hash.slice(1));
    holding(target)?.uncover(target);
    if (target?.matches(".step")) select(target.closest(".lesson"), target);
    target?.scrollIntoView();
  }
  const links = [...document.querySelectorAll("nav a")];
  document.body.classList.toggle("with-contents", links.length > 0);
  for (const link of links) link.addEventListener("click", () => arrive(link.hash));
  addEventListener("hashchange", () => arrive(location.hash));
  arrive(location.hash);

  addEventListener("scroll", () => {
    const reached = links.findLast((link) => isReached(document.getElementById(link.hash.slice(1))));
    for (const link of links) link.setAttribute("aria-current", link === reached);
  });
}
