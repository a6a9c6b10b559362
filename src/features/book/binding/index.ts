// Joins finished pages into one PDF, with one run of Ghostscript.
export { bind } from './bind.js';
export { readDocument } from './documents.js';
export type { Binding, Bookmark, Document, Part } from './types.js';
