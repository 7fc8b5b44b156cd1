// Gathers the examples, lessons and reference that the page fetches on demand.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

interface GalleryEntry {
  name: string;
  title: string;
  look_at: string;
  files: string[];
}

interface BidExample {
  shared: string[];
  facilities: { name: string; files: string[] }[];
  recipes: string[];
}

export interface Content {
  /** The lists that the page needs at once. */
  catalog: string;
  files: Map<string, string>;
}

const read = (...path: string[]) => readFileSync(join(...path), "utf8");
/** What the tests expect of an example is no part of it for a visitor. */
const source = (path: string) => ({
  name: basename(path),
  text: read("examples", path).replace(/^\/\/ expect: .*\r?\n/m, ""),
});

export function gatherContent(): Content {
  const files = new Map<string, string>();

  const gallery = JSON.parse(read("examples/gallery.json")) as GalleryEntry[];
  const examples = gallery.map(({ name, title, look_at, files: paths }) => {
    files.set(`example-${name}.json`, JSON.stringify(paths.map(source)));
    return { name, title, look_at };
  });

  const tutorial = "examples/tutorial";
  const folders = readdirSync(tutorial).filter((name) => /^\d+-/.test(name));
  const lessons = folders.sort().map((folder) => {
    const name = folder.replace(/^\d+-/, "");
    const [lesson, exercise, start, solution] = ["lesson.md", "exercise.json", "start.cw", "solution.cw"].map(
      (file) => read(tutorial, folder, file),
    );
    files.set(`lesson-${name}.json`, JSON.stringify({ lesson, exercise, start, solution }));
    return { name, title: /^title: *(.*)/m.exec(lesson ?? "")?.[1] ?? name };
  });

  const bid = JSON.parse(read("examples/bid.json")) as BidExample;
  const facilities = bid.facilities.map(({ name, files }) => ({ name, files: files.map(source) }));
  const inputs = { shared: bid.shared.map(source), facilities, recipes: bid.recipes.map(source) };
  files.set("bid.json", JSON.stringify(inputs));

  files.set("reference.md", read("docs/language.md"));
  return { catalog: JSON.stringify({ examples, lessons }), files };
}
