;; Notices PostScript that the score has written itself, which must not share a Ghostscript with other scores.
;; It wraps the output of stencils, and changes no result.
;; Needs: base
;; Gives: has-own-postscript?

(define has-own-postscript? #f)

;; `entry` pairs a stencil command with the procedure that outputs it.
(define (detect-postscript entry)
  (if (memq (car entry) '(embedded-ps eps-file))
      (cons (car entry) (lambda given (set! has-own-postscript? #t) (apply (cdr entry) given)))
      entry))

(wrap! 'ly:make-paper-outputter
       (lambda (make port alist . more) (apply make port (map detect-postscript alist) more)))
