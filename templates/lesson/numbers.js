// Numbers, written with the digits that a memo gives them. "Digits" are JavaScript's own: 1.5e-7.
const RAISED = Object.fromEntries([..."0123456789-"].map((sign, at) => [sign, "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"[at]]));

function exactDigits(value) {
  const size = Math.abs(value);
  const short = Number(value.toPrecision(12));
  return size && (size < 1e-5 || size >= 1e9) ? short.toExponential().replace("+", "") : String(short);
}

function fixed(value, decimals) {
  const nudge = Math.sign(value) * Math.min(Math.abs(value) * 1e-13, 10 ** -(decimals + 3)); // a half goes up
  return (value + nudge).toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
}

function resultDigits(value, { unit, decibels }) {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "?" : value > 0 ? "∞" : "-∞";
  if (decibels) return fixed(value, 2);
  if (unit === "%" && value > 99 && value < 100) {
    // It is read by what it lacks, so it is never rounded up to 100.
    return value > 99.99999 ? "> 99.99999" : fixed(value, Math.min(2 - Math.floor(Math.log10(100 - value)), 5));
  }
  const order = Math.floor(Math.log10(Math.abs(value)));
  if (order < -5 || order >= 9) return exactDigits(Number(value.toPrecision(4)));
  const digits = fixed(value, Math.max(3 - order, 0));
  return Math.abs(digits - value) <= 1e-9 * Math.abs(value) ? String(Number(digits)) : digits;
}

const typed = (digits) => digits.replace(".", DECIMAL).replaceAll("-", "−");

function written(digits, unit = "") {
  const [mantissa, exponent] = digits.split("e");
  const power = exponent ? "10" + [...exponent].map((sign) => RAISED[sign]).join("") : "";
  const number = power && mantissa === "1" ? power : typed(mantissa) + (power && "\u00a0×\u00a0" + power);
  return unit ? `${number}\u00a0${unit}` : number;
}

// NaN for anything else. Where the comma is not the decimal mark, 38,800 is not taken for 38.8.
function parsed(text) {
  const digits = text.replace(/\s/g, "").replaceAll("−", "-").replace(DECIMAL, ".");
  const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(digits) ? Number(digits) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

function element(space, name, attributes, ...children) {
  const made = document.createElementNS(`http://www.w3.org/${space}`, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}
const mathml = (name, attributes, ...children) => element("1998/Math/MathML", name, attributes, ...children);
const svg = (name, attributes, ...children) => element("2000/svg", name, attributes, ...children);
const html = (name, attributes, ...children) => element("1999/xhtml", name, attributes, ...children);

// `brackets` lists the forms that need them at this place in the equation.
function typeset(digits, brackets = "") {
  const [mantissa, exponent] = digits.split("e");
  const parts = [mathml("mn", {}, typed(mantissa))];
  if (exponent) {
    const power = mathml("msup", {}, mathml("mn", {}, "10"), mathml("mn", {}, typed(exponent)));
    parts.push(mathml("mo", {}, "×"), power);
  }
  const enclosed =
    (digits.startsWith("-") && brackets.includes("negative")) || (exponent && brackets.includes("scientific"));
  const bracket = (sign) => mathml("mo", { stretchy: "false" }, sign);
  return enclosed ? [bracket("("), ...parts, bracket(")")] : parts;
}
