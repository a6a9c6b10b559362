;; Runs through a score without engraving it, to learn on which staff and in which key each note stands. Only LilyPond
;; knows that. It replaces nothing, and runs none of the score's engravers or \applyContext procedures.
;; Needs: intervals messages unmovable
;; Gives: listen-to part-kind part-own-interval part-first-key part-lowest part-highest part-start part-first-event
;;   part-first-moment part-hides-key? part-hides-clef? part-context-name hearing-part hearing-own-interval hearing-sharps
;;   extreme-semitones extreme-bar extreme-origin pitched-part?

(use-modules (srfi srfi-9))

;; A staff, or a line that has none, such as chord names.
(define-record-type part
  (make-part start first-event first-moment)
  part?
  ;; When its context was made, and the first event in it. The event has the number of its leaf.
  (start part-start)
  (first-event part-first-event)
  (first-moment part-first-moment)
  ;; These describe it at its first note or, if it has none, at its first event.
  (kind part-kind set-part-kind!)
  (own-interval part-own-interval set-part-own-interval!)
  (hides-key? part-hides-key? set-part-hides-key!)
  (hides-clef? part-hides-clef? set-part-hides-clef!)
  (has-notes? part-has-notes? set-part-has-notes!)
  ;; The \key that it begins with, if any, and the sharps of the current one.
  (first-key part-first-key set-part-first-key!)
  (sharps part-sharps set-part-sharps!)
  ;; The notes that are played, in semitones from middle C at sounding pitch.
  (notes part-notes set-part-notes!)
  (lowest part-lowest set-part-lowest!)
  (highest part-highest set-part-highest!))

;; Where a leaf of the music was heard. `own-interval` is the \transposition there, and `sharps` the key signature.
(define-record-type hearing
  (make-hearing part own-interval sharps)
  hearing?
  (part hearing-part)
  (own-interval hearing-own-interval)
  (sharps hearing-sharps))

;; A part's lowest or highest note, at sounding pitch.
(define-record-type extreme
  (make-extreme semitones bar origin)
  extreme?
  (semitones extreme-semitones)
  (bar extreme-bar)
  (origin extreme-origin))

(define (pitched-part? part) (memq (part-kind part) '(staff keyboard)))

(define (own-interval-in context) (ly:context-property context 'instrumentTransposition unison))

(define (percussion-clef? context) (string-suffix? "percussion" (ly:context-property context 'clefGlyph "")))

(define (grob-setting context grob name default) (assoc-get name (ly:context-grob-definition context grob) default))

(define (hides-grob? context grob)
  (or (not (grob-setting context grob 'stencil #t)) (eq? (grob-setting context grob 'transparent #f) #t)))

;; `staff` is the same as `voice` for a line that is no staff.
(define (kind-of staff voice)
  (let ((lines (grob-setting staff 'StaffSymbol 'line-count 5)))
    (cond ((or (ly:context-find staff 'TabStaff) (ly:context-find voice 'FretBoards)) 'tablature)
          ((eq? staff voice) 'chords)
          ((memq (ly:context-name staff) '(RhythmicStaff StandaloneRhythmStaff)) 'rhythm)
          ((or (ly:context-find staff 'DrumStaff) (percussion-clef? staff) (memv lines '(0 1))) 'drums)
          ;; The clefs of other instruments do not fit the four lines of plainchant.
          ((or (ly:context-find staff 'GrandStaff) (eqv? lines 4)) 'keyboard)
          (else 'staff))))

(define (describe-part! part staff voice)
  (set-part-kind! part (kind-of staff voice))
  (set-part-own-interval! part (own-interval-in voice))
  (set-part-hides-key! part (hides-grob? staff 'KeySignature))
  (set-part-hides-clef! part (or (hides-grob? staff 'Clef) (string? (grob-setting staff 'Clef 'glyph-name #f)))))

(define (hear-key! part event voice)
  (set-part-sharps! part (sharps-in event))
  (when (= (ly:moment-main (ly:context-current-moment voice)) (ly:moment-main (part-first-moment part)))
    (set-part-first-key! part (or (part-first-key part) event))))

;; Cues, slashes and hidden notes for lyrics are not for the player to reach.
(define (is-played? voice)
  (not (or (memq (ly:context-name voice) '(CueVoice NullVoice)) (ly:context-property voice 'squashedPosition #f))))

(define (widen-range! part event voice semitones)
  (define (this-note)
    (make-extreme semitones (ly:context-property voice 'currentBarNumber 1) (ly:event-property event 'origin)))
  (set-part-notes! part (cons semitones (part-notes part)))
  (unless (and (part-lowest part) (<= (extreme-semitones (part-lowest part)) semitones))
    (set-part-lowest! part (this-note)))
  (unless (and (part-highest part) (>= (extreme-semitones (part-highest part)) semitones))
    (set-part-highest! part (this-note))))

(define (hear-note! part event staff voice)
  (unless (part-has-notes? part)
    (describe-part! part staff voice)
    (set-part-has-notes! part (if (percussion-clef? staff) 'percussion 'pitched)))
  (unless (eq? (eq? (part-has-notes? part) 'percussion) (percussion-clef? staff))
    (report-unmoved! "mixed" (ly:event-property event 'origin)))
  (when (is-played? voice)
    (widen-range! part event voice
                  (+ (ly:pitch-semitones (ly:event-property event 'pitch)) (ly:pitch-semitones (own-interval-in voice))))))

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
    (with-log-hidden (lambda () (ly:interpret-music-expression music global)))))

;; Returns the parts in the order of their first events, and a vector with the hearings of each of so many leaves.
(define (listen-to music layout leaf-count)
  (let ((hearings (make-vector leaf-count '()))
        (starts (make-hash-table))
        (parts '())
        ;; The staff that chord names take their key from, paired with its part.
        (leader #f))
    (define (staff-of voice) (or (ly:context-find voice 'Staff) voice))

    (define (meet! event voice)
      (let ((staff (staff-of voice)))
        (unless (assq staff parts)
          (let ((part (make-part (hashq-ref starts staff) event (ly:context-current-moment voice))))
            (set-part-sharps! part 0)
            (set-part-notes! part '())
            (describe-part! part staff voice)
            (set! parts (acons staff part parts))))
        (let ((part (assq-ref parts staff)))
          (when (ly:pitch? (ly:event-property event 'tonic)) (hear-key! part event voice))
          (when (and (pitched-part? part) (or (not leader) (and (part-first-key part) (not (part-first-key (cdr leader))))))
            (set! leader (cons staff part))))))

    (define (sharps-for part voice)
      (if (and leader (not (pitched-part? part)))
          (+ (part-sharps (cdr leader)) (fifths-in (subtract-interval (own-interval-in (car leader)) (own-interval-in voice))))
          (part-sharps part)))

    (define (hear! event voice)
      (let* ((staff (staff-of voice))
             (part (assq-ref parts staff))
             (leaf (ly:event-property event 'mkly-leaf)))
        (when (ly:pitch? (ly:event-property event 'pitch)) (hear-note! part event staff voice))
        (when (index? leaf)
          (vector-set! hearings leaf
                       (cons (make-hearing part (own-interval-in voice) (sharps-for part voice)) (vector-ref hearings leaf))))))

    (run-idly music layout
              (lambda (context) (hashq-set! starts context (ly:context-current-moment context)))
              (lambda (heard)
                ;; Every key of this step must be known before any of its notes.
                (for-each (lambda (entry) (meet! (car entry) (cdr entry))) heard)
                (for-each (lambda (entry) (hear! (car entry) (cdr entry))) heard)))
    (values (reverse (map cdr parts)) hearings)))
