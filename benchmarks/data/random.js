const JAPANESE =
  'あいうえおかきくけこさしすたちてとなにのはまもよらりるをんアカスタトーン今日本人時間東京語新行見食、。';

/** Seeded choices, so that every process and every run sees the same values. */
function createRandom(seed) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const integer = (min, max) => min + Math.floor(next() * (max - min + 1));
  const pick = (choices) => choices[integer(0, choices.length - 1)];
  const text = (alphabet, length) => Array.from({ length }, () => pick(alphabet)).join('');
  const letters = (length) => text('abcdefghijklmnopqrstuvwxyz', length);
  const hex = (length) => text('0123456789abcdef', length);

  return {
    integer,
    pick,
    letters,
    digits: (length) => text('0123456789', length),
    boolean: () => next() < 0.5,
    fraction: () => next() + next() / 2 ** 32,
    japanese: (length) => text(JAPANESE, length),
    url: () => `https://${letters(integer(4, 9))}.example/${letters(6)}/${hex(integer(8, 24))}`,
    list: (min, max, create) => Array.from({ length: integer(min, max) }, create),
    orNull: (share, create) => (next() < share ? null : create()),
    words: (count) => Array.from({ length: count }, () => letters(integer(2, 9))).join(' '),
    uuid: () => `${hex(8)}-${hex(4)}-4${hex(3)}-${pick('89ab')}${hex(3)}-${hex(12)}`,
    email: () => `${letters(integer(3, 8))}.${letters(integer(4, 9))}@${letters(6)}.example`,
    timestamp: () => new Date(integer(1.6e12, 1.8e12)).toISOString(),
  };
}

/** Different values as a server would meet them: each freshly parsed from JSON. */
export function createPool(size, create) {
  const random = createRandom(1);
  return Array.from({ length: size }, () => JSON.parse(JSON.stringify(create(random))));
}

/** A copy of a value with the entries at some `a/b/c` paths replaced. */
export function withFaults(value, faults) {
  const copy = structuredClone(value);
  for (const [path, wrong] of faults) {
    const keys = path.split('/');
    const last = keys.pop();
    keys.reduce((parent, key) => parent[key], copy)[last] = wrong;
  }
  return copy;
}
