// An sshd on loopback, with keys and settings of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { ENV, project, until } from '../helpers.js';

// In its own namespaces, sshd sees the current user as "musician", with an empty home.
// So it reads nobody's start-up files, and even for root it needs no system account and no /run/sshd.
const AS_MUSICIAN = 'mount --bind passwd /etc/passwd && exec unshare --map-user=1000 --map-group=1000 "$@"';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server for the project `p`. With the `env` that it returns, `ssh` knows it as "one", "two" and "studio". */
export async function startSshd(t, p) {
  const home = project({}, 'ssh');
  const port = await freePort();
  home.sh('for key in host user; do ssh-keygen -q -t ed25519 -N "" -f $key; done');
  const ssh = home.sh('command -v ssh').trim();
  home.write({
    passwd: `musician:x:1000:1000::${home.dir}:/bin/bash\n`,
    // A login shell would otherwise take the system's PATH.
    '.profile': `PATH="${ENV.PATH}"\n`,
    known_hosts: `[127.0.0.1]:${port} ${home.read('host.pub')}`,
    sshd_config: `
      ListenAddress 127.0.0.1:${port}
      HostKey "${home.path('host')}"
      AuthorizedKeysFile "${home.path('user.pub')}"
      AuthenticationMethods publickey
      PidFile none
      # It would refuse keys below /tmp.
      StrictModes no
      PermitOpen 127.0.0.1:*
      SetEnv "PATH=${ENV.PATH}" LANG=${ENV.LANG} "TMPDIR=${p.temp}"
    `,
    ssh_config: `
      HostName 127.0.0.1
      Port ${port}
      User musician
      IdentityFile "${home.path('user')}"
      IdentitiesOnly yes
      IdentityAgent none
      UserKnownHostsFile "${home.path('known_hosts')}"
      GlobalKnownHostsFile none
      StrictHostKeyChecking yes
      BatchMode yes
      ExitOnForwardFailure yes
    `,
    'bin/ssh': `#!/bin/sh\nexec "${ssh}" -F "${home.path('ssh_config')}" "$@"\n`,
  });

  const sshd = [process.env.SSHD, '-D', '-e', '-f', home.path('sshd_config')];
  const server = spawn('unshare', ['--map-root-user', '--mount', 'sh', '-c', AS_MUSICIAN, 'sh', ...sshd], {
    cwd: home.dir,
    env: ENV,
  });
  t.after(() => server.kill());
  let log = '';
  server.stderr.on('data', (text) => (log += text));
  await until(
    () => log.includes('Server listening'),
    () => `sshd\n${log}`,
  );
  return { port, env: { ...ENV, PATH: `${home.path('bin')}:${ENV.PATH}` } };
}
