/** A seeded source of whole numbers below a limit. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

export function seededBytes(seed, length) {
  const next = seeded(seed);
  return Uint8Array.from({ length }, () => next(256));
}
