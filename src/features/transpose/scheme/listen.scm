;; Runs through a score without engraving it, to learn on which staff and in which key each note stands. Only LilyPond
;; knows that. It replaces nothing, and runs none of the score's engravers or \applyContext procedures.
;; Needs: intervals messages parts
;; Gives: hearing-part hearing-own-interval hearing-sharps listen-to

;; Where a leaf of the music was heard. `own-interval` is the \transposition there, and `sharps` the key signature.
(define hearing-type (make-record-type 'hearing '(part own-interval sharps)))
(define make-hearing (record-constructor hearing-type))
(define hearing-part (record-accessor hearing-type 'part))
(define hearing-own-interval (record-accessor hearing-type 'own-interval))
(define hearing-sharps (record-accessor hearing-type 'sharps))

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

;; Returns the parts in the order of their first events, and a vector with the hearings of each of so many leaves.
(define (listen-to music layout leaf-count)
  (let ((hearings (make-vector leaf-count '()))
        (starts (make-hash-table))
        ;; Each staff, paired with its part.
        (parts '())
        ;; The one of those that chord names take their key from.
        (leader #f))
    (define (leads? part)
      (and (pitched-part? part) (or (not leader) (and (part-first-key part) (not (part-first-key (cdr leader)))))))

    (define (meet! event voice)
      (let ((staff (staff-of voice)))
        (unless (assq staff parts)
          (set! parts (acons staff (new-part staff voice (hashq-ref starts staff) event) parts)))
        (let ((entry (assq staff parts)))
          (when (ly:pitch? (ly:event-property event 'tonic)) (hear-key! (cdr entry) event voice))
          (when (leads? (cdr entry)) (set! leader entry)))))

    (define (sharps-for part voice)
      (if (and leader (not (pitched-part? part)))
          (+ (part-sharps (cdr leader))
             (fifths-in (subtract-interval (own-interval-in (car leader)) (own-interval-in voice))))
          (part-sharps part)))

    (define (hear! event voice)
      (let* ((staff (staff-of voice))
             (part (assq-ref parts staff))
             (leaf (ly:event-property event 'mkly-leaf)))
        (when (ly:pitch? (ly:event-property event 'pitch)) (hear-note! part event staff voice))
        (when (index? leaf)
          (let ((hearing (make-hearing part (own-interval-in voice) (sharps-for part voice))))
            (vector-set! hearings leaf (cons hearing (vector-ref hearings leaf)))))))

    (run-idly music layout
              (lambda (context) (hashq-set! starts context (ly:context-current-moment context)))
              (lambda (heard)
                ;; Every key of this step must be known before any of its notes.
                (for-each (lambda (entry) (meet! (car entry) (cdr entry))) heard)
                (for-each (lambda (entry) (hear! (car entry) (cdr entry))) heard)))
    (values (reverse (map cdr parts)) hearings)))
