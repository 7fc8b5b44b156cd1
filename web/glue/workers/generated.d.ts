// What web/build/site.ts supplies when it bundles.
declare module "cellwright:engine" {
  export default function start(options: {
    module_or_path: WebAssembly.Module;
  }): Promise<{ memory: WebAssembly.Memory }>;
  /** Throws a string where it refuses. The lean engine gives nothing where it lacks the means. */
  export function answer(request: string, file: Uint8Array): string | undefined;
  export function takeNumbers(): Int32Array;
}
/** A hash of the site, and all its files. */
declare const BUILD: string;
declare const SITE_FILES: string[];
