import type { Hooks } from '../../lilypond/index.js';
import drawnText from './scheme/drawn-text.scm';
import forBinding from './scheme/for-binding.scm';
import pageNumbers from './scheme/page-numbers.scm';
import papers from './scheme/papers.scm';
import plainText from './scheme/plain-text.scm';
import reportTitles from './scheme/report-titles.scm';
import visibleTitle from './scheme/visible-title.scm';

/**
 * Their parameters are `scoreName`, which is the title of a score that has none, and `firstPages`, which pairs the
 * number of each \book with its first page in the bound book.
 */
export const BINDING_HOOKS: Hooks = {
  name: 'books',
  files: [forBinding, drawnText, plainText, papers, pageNumbers, visibleTitle, reportTitles],
  isRequired: true,
};
