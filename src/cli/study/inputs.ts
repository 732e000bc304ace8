import { readdirSync, statSync } from "node:fs";
import path from "node:path";

/**
 * The files that some paths name. A folder stands for every file under it, by name, but for hidden ones and those of
 * the output folder. A path that cannot be opened is kept, so that the study lists it with the reason.
 */
export function chainFiles(paths: readonly string[], out: string): string[] {
  return paths.flatMap((given) => {
    const names = namesIn(given);
    if (!names) return [given];
    const inside = names.filter((name) => !name.startsWith(".")).map((name) => path.join(given, name));
    return chainFiles(
      inside.filter((entry) => path.resolve(entry) !== path.resolve(out)),
      out,
    );
  });
}

function namesIn(folder: string): string[] | undefined {
  try {
    return statSync(folder).isDirectory() ? readdirSync(folder).sort() : undefined;
  } catch {
    return undefined;
  }
}
