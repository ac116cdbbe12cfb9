import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import sirv from 'sirv';
import { type Build, IMPRESS_1_1, PROJECT } from './builds';

/** A scratch folder that holds impress.js and the drop-in scripts, with a plain web server on loopback. */
export class Site {
  readonly folder = mkdtempSync(join(tmpdir(), 'impresario-test-'));
  private readonly server: Server = createServer(sirv(this.folder, { dev: true }));

  static async start(): Promise<Site> {
    const site = new Site();
    site.use(IMPRESS_1_1);
    for (const script of ['impresario.play.js', 'impresario.edit.js']) {
      const built = join(PROJECT, 'dist', script);
      if (existsSync(built)) copyFileSync(built, site.path(script));
    }
    await new Promise<void>((listening) => site.server.listen(0, '127.0.0.1', listening));
    return site;
  }

  /** Makes `build` this site's `impress.js`. */
  use(build: Build): void {
    copyFileSync(build.path, this.path('impress.js'));
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  /** Writes a file and gives its path. */
  write(name: string, content: string | Uint8Array): string {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  url(name: string): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/${name}`;
  }

  fileUrl(name: string): string {
    return pathToFileURL(this.path(name)).href;
  }

  close(): void {
    this.server.closeAllConnections();
    this.server.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
