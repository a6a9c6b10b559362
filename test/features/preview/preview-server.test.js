// The preview's door, its port, and the programs that it starts.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import { request } from 'node:http';
import { WebSocket } from 'ws';
import { LOOP, testEndsOn } from '../../cli/looping-rules.js';
import { MKLY, project, TUNE, until } from '../../helpers.js';
import { needsLinux, test } from '../../systems.js';
import { preview, shownPdf } from './previewing.js';

/** Sends the path and the headers as they are given. */
const send = (address, path, { body, ...headers } = {}) =>
  new Promise((resolve, reject) => {
    const { hostname, port } = new URL(address);
    request({ hostname, port, path, headers, method: body ? 'POST' : 'GET' }, async (response) => {
      resolve({ status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') });
    })
      .on('error', reject)
      .end(body);
  });

async function built(t, p, args, env) {
  const started = await preview(t, p, args, env);
  await until(() => /1 built/.test(started.run.stdout));
  const { pathname } = new URL(started.address);
  const edit = (file, more) => {
    const body = JSON.stringify({ file: p.path(file), line: 2, char: 3, column: 4, ...more });
    return send(started.address, `${pathname}edit`, { body });
  };
  return { ...started, edit };
}

test('the server answers only its own page, under its secret, and opens only what a score has read', async (t) => {
  const p = project({ 'main.ly': TUNE, 'private.txt': '' });
  const { address, edit } = await built(t, p);
  const { pathname, port, origin } = new URL(address);
  assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/[\w-]{22}\/$/);

  const page = await send(address, pathname, { origin });
  assert.match(page.headers['content-security-policy'], /default-src 'none'; script-src 'self';/);
  const { url } = await shownPdf(address);
  assert.match((await send(address, pathname + url)).text, /^%PDF/);
  for (const [status, path, more] of [
    [404, '/'],
    [404, `/${url}`],
    [404, `/${'A'.repeat(22)}/`],
    [404, `${pathname}main.ly`],
    [404, `${pathname}../${p.path('main.ly')}`],
    [404, `${pathname}edit`],
    [403, pathname, { host: `example.test:${port}` }],
    [403, `${pathname}events`, { origin: 'http://example.test' }],
    [403, `${pathname}show`, { origin: 'null', body: '"main.ly"' }],
    [400, `${pathname}edit`, { body: '{' }],
    [400, `${pathname}edit`, { body: 'null' }],
    [409, `${pathname}show`, { body: '"private.txt"' }],
  ]) {
    assert.equal((await send(address, path, more)).status, status, path);
  }
  assert.deepEqual([(await edit('private.txt')).status, (await edit('main.ly', { line: '-c' })).status], [409, 409]);
  assert.deepEqual([(await edit('main.ly')).status, p.lines('../edited').length], [200, 1]);

  await p.fails(2, ['--preview', '--port', port], new RegExp(`port ${port} is taken.*\nName another with --port`));
  await p.fails(2, ['--port', '1'], /--port works only with --preview/);
  await p.fails(2, ['--preview', '--port', '70000'], /a whole number from 1 to 65535/);
  assert.equal((await p.fails(2, ['--preview', 'nope'], /there is no target or file "nope"/)).stdout, '');
});

test('the server listens only on the loopback address', async (t) => {
  needsLinux('/proc');
  const { address, run } = await built(t, project({ 'main.ly': TUNE }));
  const { port } = new URL(address);
  const local = Number(port).toString(16).toUpperCase().padStart(4, '0');
  const listeners = fs
    .readFileSync(`/proc/${run.child.pid}/net/tcp`, 'utf8')
    .match(new RegExp(`\\w+(?=:${local} \\S+ 0A)`, 'g'));
  assert.deepEqual(listeners, ['0100007F']);
});

test('the WebSocket has the same checks, and bad messages do not end mkly', async (t) => {
  const { address } = await built(t, project({ 'main.ly': TUNE }));
  const { origin, port } = new URL(address);
  for (const [status, url, headers] of [
    [404, `${origin}/events`],
    [404, `${origin}/${'A'.repeat(22)}/events`],
    [404, `${address}other`],
    [403, `${address}events`, { host: `localhost:${port}` }],
    [403, `${address}events`, { origin: 'http://example.test' }],
    [403, `${address}events`, { origin: 'null' }],
  ]) {
    await assert.rejects(once(new WebSocket(url, { headers }), 'open'), new RegExp(`response: ${status}`));
  }
  const socket = new WebSocket(`${address}events`, { origin });
  await once(socket, 'open');
  socket.send('x'.repeat(100));
  socket.send('x'.repeat(200_000));
  await once(socket, 'close');
  assert.ok(await shownPdf(address));
});

test('the editor is one that LYEDITOR names, or else a graphical one that runs', async (t) => {
  needsLinux('the ps that this test imitates');
  for (const [LYEDITOR, running, expected] of [
    ['kate', '', 'kate --line 2 --column 4 FILE'],
    ['code', '', 'code -r -g FILE:2:4'],
    ['"my editor" %(char)s 5%% %(file)s', '', 'my editor 3 5% FILE'],
    ['', 'vim\nsublime_text', 'subl FILE:2:4'],
    ['', 'vim\nauthorized\nencoder', undefined],
  ]) {
    const p = project({ 'main.ly': TUNE, '../bin/ps': `#!/bin/sh\necho '${running}'` });
    for (const name of ['kate', 'code', 'my editor', 'subl', 'vim', 'zed'])
      p.write({ [`../bin/${name}`]: `#!/bin/sh\necho "\${0##*/}" "$@" > ../called` });
    const PATH = `${p.path('../bin')}:${p.sh('echo "$PATH"').trim()}`;
    const { edit, stop } = await built(t, p, [], { LYEDITOR, PATH, EDITOR: 'vim' });
    assert.match((await edit('main.ly')).text, expected ? /^$/ : /found no editor.*LYEDITOR/);
    assert.equal(p.lines('../called')[0], expected?.replace('FILE', p.path('main.ly')));
    await stop();
  }
});

testEndsOn('SIGINT', ['--preview'], `export default async () => { await 0; ${LOOP} };`);

test("the one file carries the notices of the preview's libraries", () => {
  const text = fs.readFileSync(MKLY, 'utf8');
  for (const name of ['launch-editor', 'midi-file', 'pdfjs-dist']) assert.match(text, new RegExp(`^${name} \\d`, 'm'));
});
