// The pages that mkly adds to a book: the title page, the contents and the index.
export type { Entry, Matter, PageOffsets } from './matter.js';
export { matterSource } from './matter-source.js';
export { haveOwnFolders, sectionNames } from './section-names.js';
