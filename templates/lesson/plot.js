// One result against one input, as SVG.
const SCALES = {
  linear: { to: (x) => x, from: (u) => u },
  log: { to: Math.log10, from: (u) => 10 ** u },
  nines: { to: (x) => -Math.log10(100 - x), from: (u) => 100 - 10 ** -u },
};
const SAMPLES = 320;
const DEEPEST = { decibels: 90, decades: 9 }; // how much of a curve that plunges is shown

function roundStep(span, count) {
  const unit = 10 ** Math.floor(Math.log10(span / count));
  return unit * [1, 2, 5, 10].find((times) => unit * times >= span / count);
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.min(Math.floor(high / step + 1e-9) - first + 1, 50);
  return Array.from({ length }, (_, at) => (first + at) * step);
}

// `low` and `high` are already on the scale. There are at most about `count` ticks.
function ticks(kind, low, high, count, whole) {
  if (kind === "linear") return multiples(Math.max(roundStep(high - low, count), whole ? 1 : 0), low, high);
  const { to, from } = SCALES[kind];
  if (kind === "nines" || high - low > 3) return multiples(Math.ceil((high - low) / count), low, high).map(from);
  const times = 3 * (high - low) <= count ? [1, 2, 5] : 2 * (high - low) <= count + 1 ? [1, 3] : [1];
  const every = multiples(1, low - 1, high).flatMap((power) => times.map((each) => each * from(power)));
  return every.filter((value) => to(value) > low - 1e-9 && to(value) < high + 1e-9);
}

// If one needs a power of ten, all on a logarithmic axis have one.
function labels(values, kind) {
  const round = values.map((value) => Number(value.toPrecision(10)));
  const powers = kind === "log" && round.some((value) => value >= 1e6 || value < 1e-4);
  return round.map((value) => written(powers ? value.toExponential().replace("+", "") : exactDigits(value)));
}

// The font's own raised digits are too small to read at this size.
function raised(label) {
  const [number, exponent] = label.split(/([⁰¹²³⁴-⁹⁻]+)/);
  return exponent ? [number, svg("tspan", { dy: -5 }, exponent.normalize("NFKC"))] : [number];
}

// The ends are round, so the axis holds still while a curve moves a little.
function ordinate(values, here, { decibels }, input) {
  const finite = [...values, here].filter(Number.isFinite);
  const [least, most] = finite.length ? [Math.min(...finite), Math.max(...finite)] : [0, 1];
  const positive = finite.filter((value) => value > 0);
  const widest = input.decibels || input.scale !== "linear" ? 30 : 1e4; // the ratio that a linear axis takes
  if (!decibels && least >= 0 && most > widest * Math.min(...positive)) {
    let [low, high] = [Math.min(...positive), most].map(Math.log10);
    const at = here > 0 && here < Infinity ? Math.log10(here) : high;
    low = Math.max(low, Math.min(high - DEEPEST.decades, at));
    return { kind: "log", low: Math.floor(low), high: Math.ceil(high) };
  }
  let [low, high] = [least, most];
  if (decibels && Number.isFinite(here)) {
    const nearlyAll = finite.sort((a, b) => a - b)[Math.floor(0.98 * finite.length)];
    high = Math.max(here, Math.min(high, nearlyAll + 20)); // a pole is cut short
    low = Math.max(low, Math.min(high - DEEPEST.decibels, here));
  }
  if (high - low <= 1e-6 * Math.abs(high)) [low, high] = [low - 1 - Math.abs(low) / 10, high + 1 + Math.abs(high) / 10];
  const step = roundStep(high - low, 5);
  return { kind: "linear", low: step * Math.floor(low / step + 1e-9), high: step * Math.ceil(high / step - 1e-9) };
}

// `now` and `start` give the outcome for a value of the input. Returns the input's value at a distance from the left.
function drawPlot(plot, { width, height }, { input, value, now, start, form }) {
  const kind = Number.isFinite(SCALES[input.scale].to(value)) ? input.scale : "linear";
  const { to, from } = SCALES[kind];
  const [first, last] = [Math.min(input.stops[0], value), Math.max(input.stops.at(-1), value)].map(to);
  const spread = Array.from({ length: SAMPLES + 1 }, (_, at) => from(first + ((last - first) * at) / SAMPLES));
  const places = [...(input.whole ? input.stops : spread), value].sort((a, b) => a - b);
  const [curve, ghost, here] = [places.map(now), start ? places.map(start) : [], now(value)];

  const axis = ordinate([...curve, ...ghost].map((point) => point.result), here.result, form, input);
  const levels = ticks(axis.kind, axis.low, axis.high, 6);
  const names = labels(levels, axis.kind);
  const left = 12 + 6.6 * Math.max(3, ...names.map((name) => name.length));
  const [right, top, bottom] = [width - 22, 9, height - 22];
  const x = (place) => left + ((right - left) * (to(place) - first)) / (last - first);
  const y = (result) => {
    const share = (SCALES[axis.kind].to(result) - axis.low) / (axis.high - axis.low);
    return bottom - (bottom - top) * Math.max(-9, Math.min(share, 9));
  };
  const trace = (points) =>
    points
      .map(({ result }, at) => {
        const joined = at && !Number.isNaN(y(points[at - 1].result));
        return Number.isNaN(y(result)) ? "" : `${joined ? "L" : "M"}${x(places[at]).toFixed(1)} ${y(result).toFixed(1)}`;
      })
      .join("");
  const line = (name, d) => svg("path", { class: name, d });

  const bands = curve.map(({ broken }, at) => {
    const [before, after] = [at - 1, at + 1].map((next) => (x(places[next] ?? places[at]) + x(places[at])) / 2);
    return broken.length ? `M${before} ${top}H${after}V${bottom}H${before}Z` : "";
  });
  const widest = Math.max(...labels(ticks(kind, first, last, 6, input.whole), kind).map((name) => name.length), 4);
  const marks = ticks(kind, first, last, Math.max(2, Math.floor((right - left) / (14 + 7 * widest))), input.whole);
  const dots = input.whole && kind === "linear" ? curve.map(({ result }, at) => [x(places[at]), y(result)]) : [];
  const [cx, cy] = [x(value), Math.max(top, Math.min(y(here.result), bottom))];
  const inside = [left - 4, top - 2, right - left + 8, bottom - top + 4];
  plot.replaceChildren(
    line("doubtful", bands.join("")),
    line("grid", levels.map((tick) => `M${left} ${y(tick)}H${right}`).join("")),
    line("grid", marks.map((tick) => `M${x(tick)} ${top}V${bottom}`).join("")),
    line("frame", `M${left} ${top}V${bottom}H${right}`),
    ...names.map((name, at) => svg("text", { x: left - 6, y: y(levels[at]) + 4, "text-anchor": "end" }, ...raised(name))),
    ...labels(marks, kind).map((name, at) => svg("text", { x: x(marks[at]), y: bottom + 16, "text-anchor": "middle" }, ...raised(name))),
    svg(
      "svg", // which clips the curves
      { x: inside[0], y: inside[1], width: inside[2], height: inside[3], viewBox: inside.join(" ") },
      line("start", trace(ghost)),
      line(dots.length ? "curve counted" : "curve", trace(curve)),
      line("dots", dots.map((dot) => (Number.isNaN(dot[1]) ? "" : `M${dot.join(" ")}h0`)).join("")),
    ),
    ...(Number.isNaN(cy)
      ? []
      : [line("drop", `M${left} ${cy}H${cx}V${bottom}`), svg("circle", { class: "here", cx, cy, r: 5.5 })]),
  );
  return (offset) => from(first + (last - first) * Math.max(0, Math.min((offset - left) / (right - left), 1)));
}
