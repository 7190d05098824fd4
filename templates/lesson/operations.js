// What a formula's body may use and JavaScript lacks. The tests hold each equal to numpy's or scipy's.
const operations = (() => {
  const ROUNDING = 1e-11;
  const slack = (bound) => ROUNDING * Math.min(1 + Math.abs(bound), 1e300);

  // Stirling's series, from an argument raised until the series is exact to the last digit.
  function logGamma(x) {
    let product = 1;
    for (; x < 20; x++) product *= x;
    const r = 1 / (x * x);
    const tail = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r / 1680))) / x;
    return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + tail - Math.log(product);
  }

  // Both regularised incomplete gamma functions. The smaller is worked directly, so a tail keeps its digits.
  function incompleteGamma(a, x) {
    if (!(a > 0 && x >= 0)) return { lower: NaN, upper: NaN };
    if (x === Infinity) return { lower: 1, upper: 0 };
    const scale = Math.exp(a * Math.log(x) - x - logGamma(a));
    if (x < a + 1) {
      let sum = 0;
      for (let k = 1, term = 1 / a; sum + term !== sum; term *= x / (a + k++)) sum += term;
      return { lower: scale * sum, upper: 1 - scale * sum };
    }
    let rest = 0; // Legendre's continued fraction, from its far end
    for (let k = 120; k > 0; k--) rest = (k * (k - a)) / (x + 2 * k + 1 - a - rest);
    const upper = scale / (x + 1 - a - rest);
    return { lower: 1 - upper, upper };
  }

  function erfc(x) {
    const { upper } = incompleteGamma(0.5, x * x);
    return x < 0 ? 2 - upper : upper;
  }

  // Hankel's expansion, for an argument far above the order.
  function distantBessel(order, x) {
    const sums = [0, 0, 0, 0];
    for (let k = 0, term = 1; k < 30; k++) {
      sums[k % 4] += term;
      term *= (4 * order * order - (2 * k + 1) ** 2) / (8 * x * (k + 1));
    }
    const [p, q, lag] = [sums[0] - sums[2], sums[1] - sums[3], ((order % 4) / 2 + 0.25) * Math.PI];
    const inPhase = p * Math.cos(lag) + q * Math.sin(lag);
    const across = p * Math.sin(lag) - q * Math.cos(lag);
    return Math.sqrt(2 / (Math.PI * x)) * (inPhase * Math.cos(x) + across * Math.sin(x));
  }

  // Of a whole order. Miller's recurrence runs down from far above it, and J₀ + 2J₂ + 2J₄ + … = 1 scales it.
  function besselj(order, x) {
    if (!Number.isInteger(order) || order < 0 || !Number.isFinite(x)) return NaN;
    if (x < 0) return (order % 2 ? -1 : 1) * besselj(order, -x);
    if (x < 1e-9) return order ? Math.exp(order * Math.log(x / 2) - logGamma(order + 1)) : 1;
    if (x > 2000) {
      if (x > order * order) return distantBessel(order, x);
      if (x > 2 * order) {
        let [below, here] = [distantBessel(0, x), distantBessel(1, x)]; // upwards is stable here
        for (let k = 1; k < order; k++) [below, here] = [here, ((2 * k) / x) * here - below];
        return here;
      }
    }
    const reach = Math.max(order, x);
    let [above, here, sum, wanted] = [0, 1, 0, 0];
    for (let k = Math.ceil(reach + 20 + 12 * Math.cbrt(reach)); k > 0; k--) {
      if (k === order) wanted = here;
      if (k % 2 === 0) sum += 2 * here;
      [above, here] = [here, ((2 * k) / x) * here - above];
      if (Math.abs(here) > 1e100) [above, here, sum, wanted] = [above, here, sum, wanted].map((y) => y / 1e100);
    }
    return (order ? wanted : here) / (sum + here);
  }

  function harmonic(count) {
    let sum = Number.isInteger(count) && count >= 0 ? 0 : NaN;
    for (let k = count; k > 0; k--) sum += 1 / k;
    return sum;
  }

  return {
    lt: (value, bound) => value < bound - slack(bound),
    le: (value, bound) => value <= bound + slack(bound),
    gt: (value, bound) => value > bound + slack(bound),
    ge: (value, bound) => value >= bound - slack(bound),
    ceil: (x) => Math.ceil(x - ROUNDING * Math.abs(x)),
    P: (a, x) => incompleteGamma(a, x).lower,
    H: harmonic,
    erfc,
    besselj,
  };
})();
