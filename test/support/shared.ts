import { existsSync } from "node:fs";
import path from "node:path";

const SHARED = path.resolve(__dirname, "../../../shared");

/** The path of a file of real market data, which lives beside the project and not in it. */
export const sharedPath = (...parts) => path.join(SHARED, ...parts);

/** `describe`, skipped where the market data is absent. Read files inside the tests, not while declaring them. */
export const describeWithShared = existsSync(sharedPath("chains")) ? describe : describe.skip;

export const SPX_DAYS = ["2022-06-10", "2023-06-09", "2024-01-05", "2024-02-13", "2025-08-22", "2026-08-03"];
