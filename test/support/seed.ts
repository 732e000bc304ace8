import fc from "fast-check";

// Property tests draw the same cases on every run; SEQS_SEED explores others.
fc.configureGlobal({ seed: Number(process.env.SEQS_SEED ?? 20240105) });
