import type { Settings } from 'mkly';

export const settings: Settings = { projectName: 'First Songs' };
