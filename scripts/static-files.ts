import { copyFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { functionsMetadata } from "../src/excel/metadata";
import { FUNCTIONS } from "../src/functions/registry";
import { LOCAL_ADDRESS } from "./address";

/** manifest.xml, for an add-in served from another address. */
export function manifestFor(manifest: string, address: string): string {
  return manifest.split(LOCAL_ADDRESS).join(address.replaceAll("&", "&amp;"));
}

/** Writes every file of the add-in that is not a bundle. */
export function writeStaticFiles(root: string, folder: string, address: string): void {
  const manifest = readFileSync(path.join(root, "manifest.xml"), "utf8");
  writeFileSync(path.join(folder, "manifest.xml"), manifestFor(manifest, address));
  writeFileSync(path.join(folder, "functions.json"), JSON.stringify(functionsMetadata(FUNCTIONS, address), null, 2));
  copyFileSync(path.join(root, "src/taskpane/taskpane.html"), path.join(folder, "taskpane.html"));
  cpSync(path.join(root, "assets"), path.join(folder, "assets"), { recursive: true });
}
