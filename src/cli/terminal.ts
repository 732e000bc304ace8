import type { Progress } from "../engine/task";

/** Where a command writes: results to `out`, everything else to `log`. */
export interface Terminal {
  out(text: string): void;
  /** One line. */
  log(line: string): void;
  progress(progress: Progress): void;
}

/** Milliseconds between reports of progress: often on a screen, where each replaces the last, and seldom in a log. */
const PAUSE = { screen: 100, log: 2000 };

export function processTerminal(): Terminal {
  const { stdout, stderr } = process;
  const erase = stderr.isTTY ? "\r\x1b[K" : "";
  let reported = performance.now();
  // A reader such as `head` may close the pipe early, which is no failure of ours.
  stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  return {
    out(text) {
      stderr.write(erase);
      stdout.write(text);
    },
    // Messages quote the user's files, whose control characters must not drive the terminal.
    log: (line) => stderr.write(`${erase}${line.replace(/\p{Cc}/gu, " ")}\n`),
    progress({ stage, done, total }) {
      if (performance.now() - reported < (stderr.isTTY ? PAUSE.screen : PAUSE.log)) return;
      reported = performance.now();
      stderr.write(`${erase}${stage}: ${Math.floor(done)} of ${total}${stderr.isTTY ? "" : "\n"}`);
    },
  };
}
