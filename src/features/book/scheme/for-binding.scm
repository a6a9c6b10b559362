;; Keeps a score that is to be bound as PostScript, whose fonts one Ghostscript can share among all the scores.
;; The pages are those of a plain run, since only the conversion to PDF is left out.
;; Needs: base divert-books own-postscript

(add-hook! before-book
           (lambda (book default-paper default-layout)
             (for-each (lambda (name) (ly:set-option name #f)) '(point-and-click crop preview clip-systems))
             (ly:set-option 'print-pages #t)
             (emit! "binder" (car (gs-cmd-args #f #f)) (getenv "PATH") (or (getenv "GS_LIB") ""))))

;; With these options, the PostScript needs files or settings that only LilyPond's own conversion has.
(define (uses-font-options?)
  (any ly:get-option '(gs-load-fonts gs-load-lily-fonts gs-never-embed-fonts font-ps-resdir)))

;; A score's own PostScript could change the scores after it, so such a score becomes a PDF on its own.
(wrap! 'postscript->pdf
       (lambda (convert width height name postscript is-eps?)
         (if (or is-eps? has-own-postscript? (uses-font-options?))
             (convert width height name postscript is-eps?)
             (rename-file postscript (string-append name ".ps")))))
