import { readdirSync, realpathSync } from "node:fs";
import path from "node:path";

/**
 * The files that some paths name. A folder stands for every file under it, by name, but for hidden ones and those of
 * the output folder. A path that cannot be opened is kept, so that the study lists it with the reason.
 */
export function chainFiles(paths: readonly string[], out: string): string[] {
  const under = (given: string, above: readonly string[]): string[] => {
    const names = namesIn(given);
    if (!names) return [given];
    // A link may lead back to a folder above it.
    const real = realpathSync(given);
    if (above.includes(real)) return [];
    return names
      .filter((name) => !name.startsWith(".") && path.resolve(given, name) !== path.resolve(out))
      .flatMap((name) => under(path.join(given, name), [...above, real]));
  };
  return paths.flatMap((given) => under(given, []));
}

function namesIn(folder: string): string[] | undefined {
  try {
    return readdirSync(folder).sort();
  } catch {
    return undefined;
  }
}
