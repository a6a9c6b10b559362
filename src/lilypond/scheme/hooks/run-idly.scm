;; Runs through music without engraving it, and tells what is heard in each context. It replaces nothing, and runs none of
;; the score's engravers or \applyContext procedures.
;; Needs: messages
;; Gives: run-idly

;; A copy of a layout whose contexts do nothing but keep time. A group of performers ignores any engraver.
(define (idle-layout layout)
  (let ((copy (ly:output-def-clone layout)))
    (for-each (lambda (entry)
                (let* ((definition (cdr entry))
                       (group (ly:context-def-lookup definition 'group-type))
                       (changes (if (eq? group 'Score_engraver)
                                    '((translator-type Score_performer) (assign ignoreBarChecks #t))
                                    '((translator-type Performer_group)))))
                  (when (memq group '(Score_engraver Engraver_group))
                    (ly:output-def-set-variable! copy (car entry)
                                                 (ly:context-def-modify definition (ly:make-context-mod changes))))))
              (ly:output-find-context-def layout))
    copy))

;; The engraving gives those that count.
(define (without-warnings thunk)
  (let ((are-errors? (ly:get-option 'warning-as-error)))
    (when are-errors? (ly:set-option 'warning-as-error #f))
    (with-log-hidden thunk)
    (when are-errors? (ly:set-option 'warning-as-error #t))))

;; Calls `visit` after each time step with its notes, rests and keys, each paired with its context. By then, all the
;; properties of that step are set. Calls `on-context` with each new context.
(define (run-idly music layout on-context visit)
  (let ((global (ly:make-global-context (idle-layout layout)))
        (heard '()))
    (define (listen-in announcement)
      (let ((context (ly:event-property announcement 'context)))
        (on-context context)
        (ly:add-listener (lambda (event) (set! heard (acons event context heard)))
                         (ly:context-event-source context)
                         'melodic-event 'rest-event 'multi-measure-rest-event 'skip-event 'key-change-event)))
    (define (end-step _)
      (visit (reverse! heard))
      (set! heard '()))
    (ly:add-listener listen-in (ly:context-events-below global) 'AnnounceNewContext)
    (ly:add-listener end-step (ly:context-event-source global) 'OneTimeStep)
    (ly:make-global-translator global)
    (without-warnings (lambda () (ly:interpret-music-expression music global)))))
