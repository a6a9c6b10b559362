// What the manual offers over SSH: jobs on other machines, and the preview through a tunnel.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { test } from 'node:test';
import { chromium } from 'playwright-core';
import { shows } from '../features/preview/previewing.js';
import { BROKEN, fingerprint, ly, project, TUNE, until } from '../helpers.js';
import { freePort, startSshd } from './sshd.js';

/** Both ends of the tunnel are on this machine, so they need different addresses to share a port number. */
const NEAR_END = '127.0.0.2';
const PARALLEL = 'parallel --sshlogin one,two';

test('parallel --sshlogin engraves the same pages as mkly, with awkward names and a sub-project', async (t) => {
  const logsConnection = '#(system "echo $SSH_CONNECTION >> $TMPDIR/../connections")';
  const score = (music) => ly(`${logsConnection}\n${music}`);
  const p = project(
    {
      'main.ly': score("{ c'1 }"),
      'part-Viola d\'amore & "Echo" $HOME.ly': score("{ d'1 }"),
      'Über uns/main.ly': score('\\include "notes.ily"'),
      'Über uns/notes.ily': "{ e'1 }",
    },
    "Anna's songs",
  );
  const { port, env } = await startSshd(t, p);
  const pages = () =>
    p.files('.').flatMap((file) => (file.endsWith('.pdf') ? [[file, fingerprint(p.path(file))]] : []));

  p.sh(`mkly -n all 'Über uns/' | ${PARALLEL}`, env);
  const serverPorts = p.lines('../connections').map((line) => Number(line.split(' ').at(-1)));
  assert.deepEqual(serverPorts, [port, port, port]);
  const remote = pages();
  assert.equal(remote.length, 3);

  for (const [file] of remote) fs.rmSync(p.path(file));
  await p.ok(['all', 'Über uns/']);
  assert.deepEqual(remote, pages());
});

test('parallel --sshlogin brings back the message and the status of a job that fails', async (t) => {
  const p = project({ 'main.ly': BROKEN });
  const { env } = await startSshd(t, p);
  assert.throws(() => p.sh(`mkly -n | ${PARALLEL}`, env), { status: 1, stderr: /main\.ly:2:\d+: error: .*oops/ });
});

/** Logs in with a tunnel, starts the preview there, and returns the address that it prints. */
async function previewOverSsh(t, p, { nearPort, farPort }) {
  const { env } = await startSshd(t, p);
  const ssh = spawn('ssh', ['-L', `${NEAR_END}:${nearPort}:127.0.0.1:${farPort}`, 'studio'], { env });
  const closed = once(ssh, 'close');
  let output = '';
  for (const stream of [ssh.stdout, ssh.stderr]) stream.on('data', (text) => (output += text));
  // The session has no terminal for Ctrl-C, so the end of its input stops mkly.
  ssh.stdin.write(`cd "${p.dir}"; BROWSER=none mkly --preview --port ${farPort} & read _; kill $!; wait\n`);
  t.after(async () => {
    ssh.stdin.end();
    await until(() => p.processes().length === 0).finally(() => ssh.kill());
    await closed;
  });
  await until(
    () => /^http:.*\n/m.test(output),
    () => `an address\n${output}`,
  );
  return /^http:.*/m.exec(output)[0];
}

/** A tab in a Chromium for which 127.0.0.1 is the near end of the tunnel. */
async function tabAtNearEnd(t, p) {
  const executablePath = p.sh('command -v chromium').trim();
  const browser = await chromium.launch({ executablePath, args: [`--host-resolver-rules=MAP 127.0.0.1 ${NEAR_END}`] });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  return page;
}

test('through ssh -L, the pages show, a save arrives and the sound plays', async (t) => {
  const titled = (title) => ly(`\\header { title = "${title}" }\n{ c'1 d' e' f' }`);
  const p = project({ 'main.ly': titled('First') }, "Anna's songs");
  const port = await freePort();
  const address = await previewOverSsh(t, p, { nearPort: port, farPort: port });
  const page = await tabAtNearEnd(t, p);
  const responses = [];
  page.on('response', (response) => responses.push(response));

  await page.goto(address);
  await shows(page, 'First');
  p.write({ 'main.ly': titled('Second') });
  await shows(page, 'Second');
  await page.getByRole('button', { name: 'Play' }).click();
  await page.locator('#pages a[aria-current="true"]').first().waitFor();

  const sound = responses.find((response) => response.url().includes('sound'));
  assert.deepEqual(await sound.serverAddr(), { ipAddress: NEAR_END, port });
  assert.deepEqual(await responses[0].serverAddr(), { ipAddress: NEAR_END, port });
});

test('a tunnel from another port number is refused', async (t) => {
  const p = project({ 'main.ly': TUNE });
  const farPort = await freePort();
  let nearPort = farPort;
  while (nearPort === farPort) nearPort = await freePort();
  const address = new URL(await previewOverSsh(t, p, { nearPort, farPort }));
  address.port = nearPort;
  const page = await tabAtNearEnd(t, p);
  // Chromium may count a refusal as a failure to load.
  const [response] = await Promise.all([page.waitForResponse(address.href), page.goto(address.href).catch(() => {})]);
  assert.equal(response.status(), 403);
});
