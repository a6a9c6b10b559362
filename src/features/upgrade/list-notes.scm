;; Reports the notes of each bar in place of engraving the books. It only reads the scores, and none is printed.
;; Needs: base book-contents run-idly

(define listed-movement-count 0)

(define (list-notes! score part layout)
  (define (describe event context)
    (list (ly:moment-main (ly:context-current-moment context))
          (ly:event-property event 'pitch)
          (ly:event-property event 'duration)))
  (define (bar-of context)
    (let ((is-upbeat? (negative? (ly:moment-main (ly:context-property context 'measurePosition ZERO-MOMENT)))))
      (- (ly:context-property context 'currentBarNumber 1) (if is-upbeat? 1 0))))
  (set! listed-movement-count (1+ listed-movement-count))
  (run-idly (ly:score-music score) layout identity
            (lambda (heard)
              (let ((notes (filter (lambda (entry) (ly:in-event-class? (car entry) 'note-event)) heard)))
                (when (pair? notes)
                  (emit! "notes" listed-movement-count (bar-of (cdar notes))
                         (sort (map (lambda (entry) (object->string (describe (car entry) (cdr entry)))) notes)
                               string<?)))))))

(wrap! '(ly:book-process ly:book-process-to-systems)
       (lambda (process book paper layout name)
         (for-each (lambda (entry) (apply list-notes! entry)) (printed-scores book layout))))
