export interface Random {
  /** Uniform on (0, 1), ends excluded. */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
}

/** Doty-Humphrey's sfc32 generator, and Marsaglia's polar method. Each whole seed below 2⁵³ has its own stream. */
export function seededRandom(seed: number): Random {
  const state = Int32Array.of(0, seed, Math.floor(seed / 2 ** 32), 1);
  const uniform = (): number => {
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return ((result >>> 0) + 0.5) / 2 ** 32;
  };
  // Neighbouring seeds start alike; this many rounds part them.
  for (let round = 0; round < 20; round++) uniform();

  let spare = NaN;
  const normal = (): number => {
    const kept = spare;
    spare = NaN;
    if (!Number.isNaN(kept)) return kept;
    for (;;) {
      const x = 2 * uniform() - 1;
      const y = 2 * uniform() - 1;
      const radius = x * x + y * y;
      if (radius >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(radius)) / radius);
      spare = y * factor;
      return x * factor;
    }
  };
  return { uniform, normal };
}
