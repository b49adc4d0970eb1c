const threeDigits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const twoDecimals = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });

/** A measurement to three digits, with its unit. */
export function formatAmount(value, unit) {
  const [divisor, prefix] = (value >= 1e6 && [1e6, ' M']) ||
    (value >= 1e4 && [1e3, ' k']) || [1, ''];
  return `${threeDigits.format(value / divisor)}${prefix} ${unit}`;
}

/** A measurement that may be near or below zero. */
export function formatMeasure(value, unit) {
  return `${twoDecimals.format(value)} ${unit}`;
}

export function formatRatio(ratio) {
  return `${ratio.toFixed(2)}×`;
}

export function formatSpread(share) {
  return `±${(share * 100).toFixed(0)}%`;
}
