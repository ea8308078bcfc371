/** Each top-level declaration of a bundled .d.ts begins a line. */
const DECLARATION = /^(?=(?:declare|interface|type|export) )/m;
const NAME = /^(?:declare (?:function|const|class)|interface|type) ([\w$]+)/;
const WORD = /[\w$]+/g;

/** A bundled .d.ts with no comments, and with only the `wanted` exports and the declarations that they refer to. */
export function onlyDeclarations(text: string, wanted: ReadonlySet<string>): string {
  const parts = text.replace(/^ *(\/\*\*[\s\S]*?\*\/|\/\/#.*)\n/gm, "").split(DECLARATION);
  const list = /^export \{(.*)\};/s.exec(parts.pop() ?? "")?.[1];
  if (!list) throw new Error("The declarations do not end with a list of exports.");
  const exports = list.split(",").filter((entry) => wanted.has(entry.match(WORD)?.at(-1) ?? ""));
  const names = parts.map((part) => NAME.exec(part)?.[1]);
  if (names.includes(undefined)) throw new Error(`A declaration has no name: ${parts[names.indexOf(undefined)]}`);
  const needed = new Set<string | undefined>(exports.join().match(WORD));
  for (const name of needed) {
    for (const part of parts.filter((_, k) => names[k] === name)) {
      // A field's or a parameter's name refers to nothing.
      for (const word of part.replace(/(?<=[({,;]\s*(readonly )?)[\w$]+\??:/g, "").match(WORD) ?? []) needed.add(word);
    }
  }
  return `${parts.filter((_, k) => needed.has(names[k])).join("")}export {${exports.join()} };\n`;
}
