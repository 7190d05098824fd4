// The sliders under a result, and all that follows them.

// As in the program, an impossible input gives no result, and a doubtful one gives a result and a warning.
function outcome(trial, values) {
  const breaks = (limit, known) => !limit.holds(known);
  const impossible = trial.limits.filter((limit) => limit.fatal && limit.about && breaks(limit, values));
  if (impossible.length) return { result: NaN, broken: impossible.slice(0, 1) };
  const result = trial.work(values);
  const broken = trial.limits.filter((limit) => breaks(limit, { ...values, result }));
  const fatal = broken.filter((limit) => limit.fatal);
  return fatal.length ? { result: NaN, broken: fatal } : { result, broken };
}

const nearest = (stops, value) =>
  stops.reduce((best, stop, at) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? at : best), 0);

function startTrial(panel, trial) {
  const starts = Object.fromEntries(Object.entries(trial.inputs).map(([name, input]) => [name, input.start]));
  const values = { ...starts };
  const [plot, against, output, warnings, reset] = ["svg", "select", "output", ".warnings", ".reset"].map(
    (selector) => panel.querySelector(selector),
  );
  const rows = [...panel.querySelectorAll(".slider")].map((row) => {
    const [range, field] = row.querySelectorAll("input");
    return { row, range, field, name: row.dataset.name, input: trial.inputs[row.dataset.name] };
  });
  const amount = (name) => written(exactDigits(values[name]), trial.inputs[name].unit);
  let valueAt, size;

  function draw() {
    if (!size?.width) return; // its step is not yet revealed
    const name = against.value;
    const along = (others) => (value) => outcome(trial, { ...others, [name]: value });
    const shifted = rows.some((row) => row.name !== name && values[row.name] !== starts[row.name]);
    const curves = { now: along(values), start: shifted && along(starts) };
    valueAt = drawPlot(plot, size, { input: trial.inputs[name], value: values[name], form: trial.forms[0], ...curves });
    panel.classList.toggle("shifted", shifted);
    panel.classList.toggle("bounded", Boolean(plot.querySelector(".doubtful").getAttribute("d")));
  }

  function warn(sentences) {
    if (warnings.dataset.said === sentences.join()) return; // or a screen reader would say it again
    warnings.dataset.said = sentences.join();
    const word = () => html("strong", {}, warnings.dataset.word);
    warnings.replaceChildren(
      ...sentences.map((sentence) => html("p", { class: "banner note" }, word(), " ", html("span", {}, sentence))),
    );
  }

  function writeEquation(results) {
    const ending = () =>
      results.flatMap(({ digits, unit }, at) => [
        ...(at ? [mathml("mo", {}, "=")] : []),
        ...typeset(digits),
        mathml("mtext", {}, unit && "\u00a0" + unit),
      ]);
    for (const slot of panel.querySelectorAll("[data-slot]")) {
      const { slot: name, brackets } = slot.dataset;
      slot.replaceChildren(...(name in values ? typeset(exactDigits(values[name]), brackets) : ending()));
    }
  }

  // `typing` is the field whose text must be left as it is.
  function update(typing, notices = []) {
    const { result, broken } = outcome(trial, values);
    const results = trial.forms.map((form) => ({ ...form, digits: resultDigits(form.of({ result }), form) }));
    writeEquation(results);
    output.value = written(results[0].digits, results[0].unit);
    output.dataset.value = result;
    for (const { row, range, field, name, input } of rows) {
      range.value = nearest(input.stops, values[name]);
      range.setAttribute("aria-valuetext", amount(name));
      if (field !== typing) field.value = typed(exactDigits(values[name]));
      row.classList.toggle("beyond", broken.some((limit) => limit.about === name));
    }
    const said = broken.map(({ otherwise, about }) => (about ? otherwise.replace("{value}", amount(about)) : otherwise));
    const unexplained = Number.isNaN(result) && !broken.some((limit) => limit.fatal);
    warn([...notices, ...(unexplained ? [panel.dataset.undefined] : said)]);
    panel.classList.toggle("warned", unexplained || broken.length > 0);
    panel.classList.toggle("moved", rows.some(({ name }) => values[name] !== starts[name]));
    draw();
  }

  // A warning appears under the slider that caused it, where it is seen and does not push that slider away.
  function beside(name) {
    if (!warnings.hasChildNodes()) warnings.style.order = rows.findIndex((row) => row.name === name);
  }

  function set(name, value, typing) {
    values[name] = value;
    beside(name);
    for (const slot of panel.querySelectorAll("[data-slot]")) slot.classList.toggle("held", slot.dataset.slot === name);
    update(typing);
  }

  warnings.style.order = rows.length;
  for (const [at, { row, range, field, name, input }] of rows.entries()) {
    row.style.order = at;
    range.max = input.stops.length - 1;
    range.addEventListener("input", () => set(name, input.stops[range.value]));
    field.addEventListener("input", () => Number.isNaN(parsed(field.value)) || set(name, parsed(field.value), field));
    // What was read while it was half typed must not stand: the 38 of 38,800.
    let before;
    field.addEventListener("focus", () => (before = values[name]));
    field.addEventListener("change", () => {
      const readable = !Number.isNaN(parsed(field.value));
      values[name] = before = readable ? parsed(field.value) : (before ?? values[name]);
      beside(name);
      update(null, readable ? [] : [panel.dataset.unreadable]);
    });
  }
  function follow(event) {
    const { stops } = trial.inputs[against.value];
    set(against.value, stops[nearest(stops, valueAt(event.clientX - plot.getBoundingClientRect().left))]);
  }
  plot.addEventListener("click", follow);
  plot.addEventListener("pointerdown", (event) => plot.setPointerCapture(event.pointerId));
  plot.addEventListener("pointermove", (event) => {
    // A finger that is scrolling the page moves nothing.
    if (event.buttons === 1 && Math.abs(event.movementX) > Math.abs(event.movementY)) follow(event);
  });
  against.addEventListener("change", draw);
  reset.addEventListener("click", () => {
    Object.assign(values, starts);
    for (const slot of panel.querySelectorAll(".held")) slot.classList.remove("held");
    update();
  });
  new ResizeObserver(([{ contentRect }]) => {
    size = contentRect;
    draw();
  }).observe(plot.parentElement);
  update();
}
