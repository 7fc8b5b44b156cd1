import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { deflateRawSync } from "node:zlib";

export function source(path: string) {
  return { name: basename(path), text: readFileSync(path, "utf8") };
}

/** The address of a link, made by its published format and not by the engine. */
export function link(contents: object): string {
  return `#/m/1/${deflateRawSync(JSON.stringify(contents)).toString("base64url")}`;
}

export function linkToText(text: string, view: object = {}): string {
  return link({ files: [{ name: "model.cw", text }], ...view });
}

export function linkToCase(name: string, view: object = {}): string {
  return link({ files: [source(`tests/models/cases/${name}.cw`)], ...view });
}

export const TINY = `task make
recipe once { make }
action cut { cost 3 }
resource mill { cut* }
map make { cut }
`;

/** The customer may ask for `jobs` jobs in any order, so the arena has over 2 ^ jobs states. */
export function anyOrder(jobs: number): string {
  const names = Array.from({ length: jobs }, (_, index) => `j${index}`);
  return `sort Job = {${names.join(", ")}}
task make(j: Job)
recipe batch { ${names.map((name) => `make(${name})`).join(" || ")} }
action run(j: Job)
resource machine { run(_)* }
map make(j) { run(j) }
`;
}
