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

/** Each job visits each machine once, in an order and for a time that a seeded generator gives. */
export function jobShop(size: number): string {
  let seed = 7;
  const random = (below: number) => (seed = (seed * 48271) % 2147483647) % below;
  const all = Array.from({ length: size }, (_, index) => index);
  const route = (job: number) => {
    const left = [...all];
    return all
      .map(() => `on${left.splice(random(left.length), 1).join()}(j${job}, ${1 + random(99)})`)
      .join("; ");
  };
  const machine = (at: number) => `task on${at}(j: Job, t: Length)
action run${at}(j: Job, t: Length) { duration t }
resource m${at} { run${at}(_, _)* }
map on${at}(j, t) { run${at}(j, t) }`;
  return `sort Job = {${all.map((job) => `j${job}`).join(", ")}}
sort Length = 1..99
recipe orders { dispatch { ${all.map((job) => `{ ${route(job)} }`).join("\n|| ")} } }
${all.map(machine).join("\n")}
`;
}
