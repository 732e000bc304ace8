import { readFileSync } from "node:fs";
import path from "node:path";
import { PICTURES } from "../../scripts/pictures/pictures";

const docs = (name) => readFileSync(path.resolve(__dirname, "../../docs", name), "utf8");

describe("the pictures", () => {
  it("are all shown", () => {
    const shown = [...(docs("model.md") + docs("surface.md")).matchAll(/\(pictures\/(.*?)\)/g)].map(([, name]) => name);
    expect(shown.sort()).toEqual(Object.keys(PICTURES).sort());
  });

  it.each(Object.entries(PICTURES))("are what `npm run docs` draws: %s", (name, draw) => {
    expect(docs(`pictures/${name}`).trim() === draw().trim()).toBe(true);
  });
});
