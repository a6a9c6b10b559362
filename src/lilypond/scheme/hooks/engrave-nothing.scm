;; Replaces the engraving of books by nothing, for a run that only learns which files a score reads.
;; Needs: base

(wrap! '(ly:book-process ly:book-process-to-systems) list)
