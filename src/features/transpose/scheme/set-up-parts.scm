;; Makes the music that gives a part its new key signature, clef and \transposition. It replaces nothing in LilyPond.
;; That music goes just before the part's first leaf. Any earlier, it could change the order of the staves.
;; Needs: base choose-intervals intervals parts unmovable
;; Gives: set-ups-for

(define clef-settings
  '(("treble" (clefGlyph . "clefs.G") (clefPosition . -2) (middleCClefPosition . -6) (clefTransposition . 0))
    ("alto" (clefGlyph . "clefs.C") (clefPosition . 0) (middleCClefPosition . 0) (clefTransposition . 0))
    ("bass" (clefGlyph . "clefs.F") (clefPosition . 2) (middleCClefPosition . 6) (clefTransposition . 0))))

;; Sets the instrument's clef, and sets it again whenever the score sets another.
(define (keep-clef! staff)
  (let ((settings (assoc-ref clef-settings (config "clef")))
        (is-setting? #f))
    (define (set-clef!)
      (set! is-setting? #t)
      (for-each (lambda (setting) (ly:context-set-property! staff (car setting) (cdr setting))) settings)
      (ly:set-middle-C! staff)
      (set! is-setting? #f))
    (set-clef!)
    (ly:add-listener (lambda (event)
                       (when (and (assq (ly:event-property event 'symbol) settings) (not is-setting?)) (set-clef!)))
                     (ly:context-event-source staff) 'SetProperty 'UnsetProperty)))

(define (start-in-key! voice interval)
  (let ((c-major (map (lambda (step) (cons step 0)) (iota 7))))
    (ly:broadcast (ly:context-event-source voice)
                  (ly:make-stream-event (ly:make-event-class 'key-change-event)
                                        `((pitch-alist . ,(ly:transpose-key-alist c-major interval))
                                          (tonic . ,interval)
                                          (mkly-moved . #t))))))

;; LilyPond removes a staff that has nothing to keep it alive. Its notes stay in the MIDI.
(define (leave-out! staff)
  (ly:context-pushpop-property staff 'FretBoard 'stencil #f)
  (ly:context-set-property! staff 'keepAliveInterfaces '())
  (ly:context-pushpop-property staff 'VerticalAxisGroup 'remove-empty #t)
  (ly:context-pushpop-property staff 'VerticalAxisGroup 'remove-first #t))

;; Every transposed note has the mark mkly-moved. A note without it was made later, by the score's Scheme.
(define (watch-for-late-music! context)
  (let ((score (ly:context-find context 'Score)))
    (ly:add-listener (lambda (event)
                       (unless (ly:event-property event 'mkly-moved #f)
                         (report-unmoved! "late" (ly:event-property event 'origin))))
                     (ly:context-events-below score) 'melodic-event 'key-change-event)))

;; If another part opens with grace notes, this one needs a grace skip, or its clef and key are printed after them.
(define (grace-time-for part)
  (let ((lateness (ly:moment-sub (part-first-moment part) (part-start part))))
    (if (and (zero? (ly:moment-main lateness))
             (zero? (ly:moment-grace (part-first-moment part)))
             (positive? (ly:moment-grace lateness)))
        (list (make-music 'GraceMusic
                          'element (make-music 'SkipMusic 'duration (ly:make-duration 0 0 (ly:moment-grace lateness)))))
        '())))

;; Bagpipe music hides its key signature. A player needs to see it in another key, or on another instrument.
(define (lacks-signature? part interval)
  (and (pitched-part? part)
       (part-hides-key? part)
       (part-first-key part)
       (or (changes-key? interval) (for-instrument?))
       (not (zero? (+ (sharps-in (part-first-key part)) (fifths-in interval))))))

;; `interval` is what the part's first leaf moves by, and `parts` are all of the score's. Returns a list of music.
(define (set-up-music part parts shift interval)
  (let* ((kind (part-kind part))
         (origin (ly:event-property (part-first-event part) 'origin))
         (needs-key? (and (pitched-part? part)
                          (changes-key? interval)
                          (not (or (part-first-key part) (part-hides-key? part)))))
         (needs-clef? (and (for-instrument?) (eq? kind 'staff)))
         (is-unwanted? (and (for-instrument?) (eq? kind 'tablature)))
         (is-left-out? (and is-unwanted? (any (lambda (other) (not (eq? (part-kind other) 'tablature))) parts)))
         (last-staff #f))
    (define (set-up! voice staff)
      (when (eq? part (car parts)) (watch-for-late-music! voice))
      (when needs-key? (start-in-key! voice interval))
      (when needs-clef? (keep-clef! staff))
      (when is-left-out? (leave-out! staff))
      (when (for-instrument?) (ly:context-set-property! staff 'instrumentTransposition (new-own-interval part shift))))
    ;; The leaf may be in a repeat.
    (define (set-up-once! voice)
      (let ((staff (staff-of voice)))
        (unless (eq? staff last-staff) (set-up! voice staff))
        (set! last-staff staff)))

    (when (lacks-signature? part interval) (report-unmoved! "hidden-key" origin))
    (when (and needs-clef? (part-hides-clef? part) (part-lowest part)) (report-unmoved! "hidden-clef" origin))
    (when (and is-unwanted? (not is-left-out?)) (report-unmoved! "only-tablature" origin))
    ;; The empty chord makes a voice just as the leaf would. \context Bottom could find another part's.
    (cons* (make-event-chord '())
           (make-apply-context set-up-once!)
           (if (or needs-key? needs-clef? is-left-out?) (grace-time-for part) '()))))

;; Pairs the number of each part's first leaf with the music to put before it.
(define (set-ups-for all-parts intervals shift)
  (let ((parts (filter (lambda (part) (or (pitched-part? part) (part-has-notes? part))) all-parts)))
    (filter-map (lambda (part)
                  (let ((number (ly:event-property (part-first-event part) 'mkly-leaf)))
                    (and (index? number) (cons number (set-up-music part parts shift (vector-ref intervals number))))))
                parts)))
