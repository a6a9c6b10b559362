// A feature for tests: $TRIAL holds the hooks to add to each engraving, and its summary shows what they reported.
import { extend } from '../../../src/core/extension.js';
import { SHARED_FILES } from '../../../src/lilypond/engraving.js';

export const trial = {
  changeJob(job) {
    if (job.kind !== 'engraving' || !process.env.TRIAL) return job;
    const { code, followsUp, ...rest } = JSON.parse(process.env.TRIAL);
    const files = followsUp ? [SHARED_FILES.followUp, code] : [code];
    return extend(job, { name: 'trial', hooks: { name: 'the trial', files, ...rest }, engrave });
  },
};

async function engrave(job, next) {
  const engraved = await next(job);
  const reported = engraved.events.all('trial').flat();
  const written = [...((await engraved.followUp) ?? [])].map(([name, bytes]) => `${name}: ${bytes}`);
  return { ...engraved, summary: [...reported, ...written].join(', ') };
}
