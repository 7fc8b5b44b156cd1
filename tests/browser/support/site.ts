import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const FOLDER = "dist";
const SUB_PATH = "/courses/cellwright/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** The built site, under a sub-path on loopback. */
export class Site {
  /** Files that are served in place of those on disk, as a new version would be. */
  readonly replaced = new Map<string, string>();
  /** The files asked for so far. */
  readonly served = new Set<string>();
  /** Answers every request in the site's place, as a fault or another program on the port would. */
  takenOver: RequestListener | undefined;
  private readonly server = createServer((request, response) => {
    if (this.takenOver) {
      this.takenOver(request, response);
      return;
    }
    const { pathname } = new URL(request.url ?? "", this.url);
    const name = pathname.slice(SUB_PATH.length) || "index.html";
    const body = pathname.startsWith(SUB_PATH)
      ? this.read(name)
      : Promise.reject(new Error("outside the site"));
    body.then(
      (content) => {
        this.served.add(name);
        response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(content);
      },
      () => response.writeHead(404).end(),
    );
  });
  url = "";

  static async start(): Promise<Site> {
    if (!existsSync(join(FOLDER, "index.html"))) throw new Error("Build the site first: cargo xtask dist");
    const site = new Site();
    await once(site.server.listen(0, "127.0.0.1"), "listening");
    site.url = `http://127.0.0.1:${(site.server.address() as AddressInfo).port}${SUB_PATH}`;
    return site;
  }

  async read(name: string): Promise<string | Buffer> {
    return this.replaced.get(name) ?? readFile(join(FOLDER, name));
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }
}
