/** Whether a number is a multiple of a step, in decimal arithmetic. An invalid step passes. */
export function isMultiple(value: number, step: unknown): boolean {
  if (typeof step !== 'number' || !Number.isFinite(step) || step <= 0) return true;
  if (Number.isSafeInteger(step) && Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
    return value % step === 0;
  }
  const [valueDigits, valueExponent] = toDecimal(value);
  const [stepDigits, stepExponent] = toDecimal(step);
  const shift = valueExponent - stepExponent;
  if (shift < 0) return valueDigits === 0n;
  return (valueDigits * 10n ** BigInt(shift)) % stepDigits === 0n;
}

/** The number as digits with no trailing zero, times ten to an exponent. */
function toDecimal(value: number): [digits: bigint, exponent: number] {
  const [mantissa = '', exponent = ''] = value.toExponential().split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}
