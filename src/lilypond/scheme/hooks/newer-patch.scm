;; Replaces the check of \version, so that a newer patch level of the same stable series passes.
;; This is safe because such a series keeps its syntax, and mkly warns of it.
;; Needs: base

(define series (string-append (number->string (car (ly:version))) "." (number->string (cadr (ly:version))) "."))

(wrap! 'parse-and-check-version
       (lambda (check text)
         (if (and (even? (cadr (ly:version)))
                  (string-prefix? series text)
                  (> (or (string->number (substring text (string-length series))) 0) (caddr (ly:version))))
             (begin (emit! "newer-patch" text) (check (lilypond-version)))
             (check text))))
