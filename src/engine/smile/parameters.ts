/** One side of a splice. Both lists run from the tail inwards, as the paper numbers them. */
export interface SpliceSide {
  /** ς */
  readonly scale: number;
  /** γ₀, γ₁, …: one for each segment. */
  readonly shapes: readonly number[];
  /** Tail probabilities (u on the left, 1 − u on the right), rising; one fewer than the shapes. */
  readonly knots: readonly number[];
}

export interface SpliceParameters {
  readonly kind: "splice";
  readonly left: SpliceSide;
  readonly right: SpliceSide;
}

/** Everything that defines the law of the log return at one expiry: plain data, as a model table stores it. */
export type SmileParameters = SpliceParameters;
