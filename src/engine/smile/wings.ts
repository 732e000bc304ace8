import type { Smile, Tail } from "./smile";

/** Far from the money, ω² ~ constant · |κ|^exponent. */
export interface Wing {
  readonly exponent: number;
  readonly constant: number;
  /** ε: E[S^p] is finite for −ε⁻ < p < 1 + ε⁺. Infinite for a tail that is lighter than exponential. */
  readonly criticalMoment: number;
}

export function wings(smile: Smile): { left: Wing; right: Wing } {
  return { left: wingOf(smile.leftTail, 0), right: wingOf(smile.rightTail, 1) };
}

/** `spent` is the moment that the forward itself takes: the first on the right, none on the left. */
function wingOf({ shape, slope }: Tail, spent: number): Wing {
  if (shape > 1) return { exponent: 2 - shape, constant: slope ** shape / 2, criticalMoment: Infinity };
  const criticalMoment = shape < 1 ? 0 : 1 / slope - spent;
  // Lee's ψ(ε) = 2 − 4(√(ε² + ε) − ε), in a form that does not cancel for a large ε.
  const constant = 2 / (Math.sqrt(criticalMoment + 1) + Math.sqrt(criticalMoment)) ** 2;
  return { exponent: 1, constant, criticalMoment };
}
