import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { runCommand } from "../../src/cli/commands";

/** Runs `seqs` in this process, and gathers what it prints. */
export async function seqs(...words) {
  const printed = { out: "", log: "" };
  const terminal = { out: (text) => (printed.out += text), log: (line) => (printed.log += `${line}\n`), progress() {} };
  return { status: await runCommand(words, terminal), ...printed };
}

/** A folder that lasts for one test file. The function gives a path in it, and writes the content if there is any. */
export function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), "seqs-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content = undefined) => {
    if (content !== undefined) writeFileSync(path.join(folder, name), content);
    return path.join(folder, name);
  };
}
