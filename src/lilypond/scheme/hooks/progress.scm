;; Adds an engraver to each score that reports its progress to mkly. It only listens, so the pages stay the same.
;; Needs: base book-contents compatibility

(define movement-count 0)
(define movements-left 0)

(define (progress-engraver context)
  (let ((last-bar #f)
        (is-movement? (positive? movements-left)))
    (if is-movement? (set! movement-count (1+ movement-count)))
    `((stop-translation-timestep
       . ,(lambda (engraver)
            (let ((bar (ly:context-property context 'currentBarNumber 1)))
              (if (and is-movement? (not (eqv? bar last-bar))) (emit! "stage" "bar" movement-count bar))
              (set! last-bar bar))))
      (finalize
       . ,(lambda (engraver)
            (if is-movement?
                (begin (set! movements-left (1- movements-left))
                       (if (zero? movements-left) (emit! "stage" "breaking pages")))))))))

(define (follow-progress! book default-layout)
  (let ((layouts (map third (printed-scores book default-layout))))
    (set! movements-left (length layouts))
    ;; Several books may share a layout, so remove the engraver first to avoid adding it twice.
    (for-each (lambda (layout)
                (change-contexts! layout 'Score `(remove ,progress-engraver) `(consists ,progress-engraver)))
              (delete-duplicates layouts eq?))))

(wrap! 'ly:book-process
       (lambda (process book paper layout name)
         (false-if-exception (follow-progress! book layout))
         (process book paper layout name)
         (emit! "stage" "reading")))

(wrap-in! (own-module 'page) 'page-stencil
          (lambda (make page)
            (emit! "stage" "writing")
            (make page)))
