import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import type { Duplex } from 'node:stream';
import { json } from 'node:stream/consumers';
import packedPage from 'packed-page';
import type { WebSocketServer } from 'ws';
import { codeOf, UserError } from '../../system/wording/errors.js';
import type { Events, Requests } from './protocol.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.pdf': 'application/pdf',
};
const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; font-src data:; base-uri 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};
const LONGEST_REQUEST = 100_000;
/** For a request without the secret. It is mostly a tab from an earlier start on the same port. */
const OLD_ADDRESS_PAGE = `<!doctype html>
<html lang="en">
<meta name="color-scheme" content="light dark">
<title>mkly</title>
<h1>This address is out of date</h1>
<p>The preview gets a new address each time that mkly starts. Open the one that mkly shows in the terminal.</p>
</html>`;

type Handlers = { [Name in keyof Requests]: (given: Requests[Name]) => Promise<string | undefined> };

/** Serves the page, its events and what was engraved. It answers only on this machine, and only under a secret path. */
export class Server {
  readonly #page = new Map(packedPage);
  readonly #secret = `/${randomBytes(16).toString('base64url')}/`;
  readonly #events = new Map<string, string>();
  /** Absent until the server listens. */
  #webSockets?: WebSocketServer;
  #host = '';
  readonly #http = createServer((request, response) => {
    this.#answer(request, response).catch(() => response.writeHead(400, HEADERS).end());
  });

  /** `engraved` looks a name up in memory, so no request reaches the disk. */
  constructor(
    private readonly handlers: Handlers,
    private readonly engraved: (name: string) => Promise<Buffer | string | undefined>,
  ) {}

  /** Returns the page's address. */
  async listen(port = 0): Promise<string> {
    const { WebSocketServer } = await import('ws');
    this.#webSockets = new WebSocketServer({ noServer: true, maxPayload: LONGEST_REQUEST });
    this.#http.on('upgrade', (request, socket, head) => this.#connect(request, socket, head));
    await once(this.#http.listen(port, '127.0.0.1'), 'listening').catch((error) => {
      const cause =
        codeOf(error) === 'EADDRINUSE' ? 'is taken by another program' : `cannot be opened (${codeOf(error)})`;
      throw new UserError(`port ${port} ${cause}.`, 'Name another with --port, or leave that out for any free one.');
    });
    this.#host = `127.0.0.1:${(this.#http.address() as AddressInfo).port}`;
    return `http://${this.#host}${this.#secret}`;
  }

  send<Name extends keyof Events>(name: Name, data: Events[Name]): void {
    const event = JSON.stringify({ name, data });
    if (this.#events.get(name) === event) return;
    this.#events.set(name, event);
    for (const tab of this.#webSockets?.clients ?? []) tab.send(event);
  }

  close(): void {
    for (const tab of this.#webSockets?.clients ?? []) tab.terminate();
    this.#http.close();
    this.#http.closeAllConnections();
  }

  /** The status with which a request of any kind is refused, if it is. */
  #refusalOf({ url = '', headers }: IncomingMessage): 403 | 404 | undefined {
    // A browser leaves port 80 out.
    const isOurs = (origin: string): boolean => origin === new URL(`http://${this.#host}`).origin;
    if (!isOurs(`http://${headers.host}`)) return 403;
    if (headers.origin !== undefined && !isOurs(headers.origin)) return 403;
    return url.startsWith(this.#secret) ? undefined : 404;
  }

  /** Opens a tab's WebSocket, and sends it the last of each event. */
  #connect(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on('error', () => socket.destroy());
    const refusal = this.#refusalOf(request) ?? (request.url === `${this.#secret}events` ? undefined : 404);
    if (refusal) {
      socket.end(`HTTP/1.1 ${refusal} ${STATUS_CODES[refusal]}\r\nconnection: close\r\n\r\n`, () => socket.destroy());
      return;
    }
    this.#webSockets?.handleUpgrade(request, socket, head, (tab) => {
      tab.on('error', () => tab.terminate());
      for (const event of this.#events.values()) tab.send(event);
    });
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const { url = '', method, headers } = request;
    const reply = (status: number, type = 'text/plain; charset=utf-8'): ServerResponse =>
      response.writeHead(status, { ...HEADERS, 'content-type': type });
    const refusal = this.#refusalOf(request);
    if (refusal === 404) return reply(404, TYPES['.html']).end(OLD_ADDRESS_PAGE);
    if (refusal) return reply(refusal).end();

    const name = url.slice(this.#secret.length).replace(/\?.*/s, '') || 'index.html';
    if (method === 'POST' && (name === 'show' || name === 'edit')) {
      if (!(Number(headers['content-length']) < LONGEST_REQUEST)) return reply(413).end();
      const answer = await this.handlers[name]((await json(request)) as never);
      return reply(answer ? 409 : 200).end(answer);
    }
    if (method !== 'GET') return reply(405).end();
    const body = this.#page.get(name) ?? (await this.engraved(name));
    return body ? reply(200, TYPES[extname(name)]).end(body) : reply(404).end();
  }
}
