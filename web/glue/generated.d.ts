// What web/build/site.ts supplies when it bundles.
declare module "cellwright:page" {
  export default function start(options: { module_or_path: URL }): Promise<unknown>;
}
declare module "cellwright:*.wasm" {
  const path: string;
  export default path;
}
/** The workers' scripts and the content's folder, from the site's root. */
declare const LEAN_WORKER_PATH: string;
declare const FULL_WORKER_PATH: string;
declare const CONTENT_PATH: string;
/** The gallery and the list of lessons, as JSON. */
declare const CATALOG: string;
