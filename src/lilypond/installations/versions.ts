// Version numbers, and what differs between LilyPond's versions. compatibility.scm has the same for Scheme.

export const isVersion = (text: string): boolean => /^\d+\.\d+(\.\d+)?$/.test(text);

/** Negative if `one` is the older. */
export function compareVersions(one: string, other: string): number {
  const [ones, others] = [one.split('.'), other.split('.')];
  for (const index of [0, 1, 2]) {
    const difference = Number(ones[index] ?? 0) - Number(others[index] ?? 0);
    if (difference) return difference;
  }
  return 0;
}

export const seriesOf = (version: string): string => version.split('.').slice(0, 2).join('.');
export const isStable = (version: string): boolean => Number(version.split('.')[1]) % 2 === 0;

/** Whether the syntax may have changed since a source was written. Within a stable series, it does not. */
export function isOutdated(version: string, installed: string): boolean {
  return compareVersions(version, isStable(installed) ? seriesOf(installed) : installed) < 0;
}

/** Within a stable series, the syntax stays the same. */
export const isNewerPatch = (wanted: string, installed: string): boolean =>
  seriesOf(wanted) === seriesOf(installed) && isStable(wanted) && compareVersions(wanted, installed) > 0;

/** The series on which both engines were compared on LilyPond's regression suite. */
export const isWarmProven = (version = ''): boolean => ['2.24', '2.26'].includes(seriesOf(version));

export const isNewerThanKnown = (version?: string): boolean => !version || compareVersions(version, '2.27') >= 0;

export const logsIncludes = (version?: string): boolean => !version || compareVersions(version, '2.24') >= 0;

/** A snapshot must look inside closures, which Guile 1.8 does not allow. */
export const canBeWarm = (version?: string): boolean => !version || compareVersions(version, '2.24') >= 0;

export const hasKnownCollector = (version?: string): boolean => canBeWarm(version) && !isNewerThanKnown(version);

/** Before 2.26, LilyPond takes any colon in a path for a drive letter. */
export const opensNamesWithColons = (version = '0'): boolean => compareVersions(version, '2.26') >= 0;
