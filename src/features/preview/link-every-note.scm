;; Makes every note a link to its source, even if the score turns that off. It replaces nothing in LilyPond.
;; Needs: divert-books

(add-hook! before-book (lambda _ (ly:set-option 'point-and-click #t)))
