/** HTML and SVG as values. Plain text is escaped wherever it is put, so a user's text can never become markup. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];
export type Attributes = Readonly<Record<string, string | number | undefined>>;

const escape = (text: string) => text.replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);

function textOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(textOf).join("");
  return content === false || content === undefined ? "" : escape(String(content));
}

export function element(name: string, attributes: Attributes, ...content: Content[]): Markup {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const opening = [name, ...given.map(([key, value]) => `${key}="${escape(String(value))}"`)].join(" ");
  return new Markup(`<${opening}>${textOf(content)}</${name}>`);
}
