export type { Context, Options, Rule, Rules, Settings } from './api.js';
