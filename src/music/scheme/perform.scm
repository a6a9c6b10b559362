;; Has LilyPond perform music, and notes what each voice plays. It replaces nothing in LilyPond.
;; Needs: book-contents describe-contexts json midi-settings remember-books
;; Gives: perform!

;; LilyPond plays a grace note for this much of its written length.
(define grace-factor 9/40)

;; A moment in MIDI ticks, as LilyPond computes it.
(define (ticks-of moment)
  (truncate (* 4 384 (+ (ly:moment-main moment) (* grace-factor (ly:moment-grace moment))))))

;; Adds a performer to each context that has one of the performers in `wanted`, and none of those in `unwanted`.
(define (add-performer! block performer wanted unwanted)
  (define (has-any? definition names)
    (any (lambda (name) (memq name names)) (context-setting definition 'consists)))
  (for-each (lambda (entry)
              (if (and (has-any? (cdr entry) wanted) (not (has-any? (cdr entry) unwanted)))
                  (ly:output-def-set-variable!
                   block (car entry)
                   (ly:context-def-modify (cdr entry) (ly:make-context-mod `((consists ,performer)))))))
            (ly:output-find-context-def block)))

;; Score performer: leaves everything outside an excerpt out of the MIDI file.
(define (excerpt-performer from to)
  (lambda (context)
    (define (skip-unless-inside! time)
      (ly:context-set-property! context 'skipTypesetting (or (< time from) (>= time to))))
    (make-performer
     ((initialize performer) (skip-unless-inside! 0))
     ((start-translation-timestep performer)
      (skip-unless-inside! (ly:moment-main (ly:context-current-moment context)))))))

;; Voice performer: repeats the last dynamic that was skipped, where the excerpt begins.
(define (skipped-dynamic-performer context)
  (define (is-skipping?) (ly:context-property context 'skipTypesetting #f))
  (let ((skipped #f))
    (make-performer
     (listeners ((absolute-dynamic-event performer event) (set! skipped (and (is-skipping?) event))))
     ((pre-process-music performer)
      (if (and skipped (not (is-skipping?))) (ly:broadcast (ly:context-event-source context) skipped))))))

;; Nothing in a MIDI file says which context a track is from. So each sets its balance, a controller of 14 bits, to its
;; number plus 1. ../midi/tracks.ts reads that mark.
(define (mark-track! context number)
  (ly:context-set-property! context 'midiBalance (- (* 2.0 (/ (1+ number) #x3fff)) 1)))

;; A staff's track merges the unisons of its voices, so each voice gets a track of its own too. The staff's track is still
;; needed, for the pedal and other controllers. A Dynamics line has no track unless it is given one.
(define (give-voices-tracks! block)
  (change-contexts! block 'Score '(assign midiChannelMapping voice))
  (add-performer! block 'Staff_performer '(Note_performer Drum_note_performer Piano_pedal_performer) '(Staff_performer)))

;; The first contexts are created before the music's time has begun.
(define (beginning-of context)
  (let ((now (ly:context-current-moment context)))
    (if (ly:moment<? now ZERO-MOMENT) 0 (ly:moment-main now))))

(define (transposition-in context)
  (let ((pitch (ly:context-property context 'instrumentTransposition #f)))
    (if (ly:pitch? pitch) (ly:pitch-semitones pitch) 0)))

;; Writes the MIDI file, and returns the fields of a `Report` that the performance gives: see ../report.ts.
;; `block` is changed. `to` is false unless the music is an excerpt.
(define (perform! music block from to file)
  (let ((numbers (make-hash-table))
        (beginnings (make-hash-table))
        (context-count 0)
        (descriptions '())
        (first-tick #f)
        (skipped-time 0)
        (bars '())
        (rows '()))
    (define (number-of context)
      (or (hashq-ref numbers context)
          (begin (set! context-count (1+ context-count))
                 (hashq-set! numbers context (1- context-count)))))

    ;; A context is described with those around it, once all their names are set.
    (define (describe! context origin)
      (if (and context (not (assq context descriptions)))
          (let ((fields (context-fields context number-of origin))
                (beginning (hashq-ref beginnings context 0)))
            (set! descriptions (acons context (acons 'begins beginning fields) descriptions))
            (describe! (ly:context-parent context) origin))))

    ;; The file starts at tick 0 even if the music opens with a grace note.
    (define (score-performer context)
      (make-performer
       ((process-music performer)
        (set! skipped-time (- (ly:moment-main (ly:context-property context 'midiSkipOffset ZERO-MOMENT)))))
       ((stop-translation-timestep performer)
        (let ((now (ly:context-current-moment context))
              (position (ly:moment-main (ly:context-property context 'measurePosition ZERO-MOMENT))))
          (if (not first-tick) (set! first-tick (ticks-of now)))
          ;; The position is negative in an upbeat.
          (let ((bar (- (ly:moment-main now) (max position 0))))
            (if (and (>= position 0) (or (null? bars) (> bar (car bars)))) (set! bars (cons bar bars))))))))

    (define (track-performer context)
      (make-performer
       ((initialize performer)
        (hashq-set! beginnings context (beginning-of context))
        (mark-track! context (number-of context)))))

    (define (row-of event context)
      (let* ((now (ly:context-current-moment context))
             (start (ticks-of (ly:moment-add now (ly:context-property context 'midiSkipOffset ZERO-MOMENT))))
             (written (ly:event-property event 'length ZERO-MOMENT))
             (span (if (zero? (ly:moment-grace now))
                       written
                       (ly:moment-mul written (ly:make-moment grace-factor))))
             (pitch (ly:event-property event 'pitch #f))
             (is-rest? (not (ly:in-event-class? event 'note-event))))
        (list (note-number event) (ly:event-property event 'mkly-moment (ly:moment-main now)) (number-of context)
              (- start first-tick) (- (+ start (ticks-of span)) first-tick) is-rest?
              (if (and (ly:pitch? pitch) (not is-rest?)) (+ 60 (ly:pitch-semitones pitch) (transposition-in context)) 0)
              (transposition-in context))))

    ;; LilyPond does not call process-music while it skips.
    (define (voice-performer context)
      (let ((events '())
            (origins '()))
        (define (hear! event) (set! events (cons event events)))
        (make-performer
         (listeners ((note-event performer event) (hear! event))
                    ((rest-event performer event) (hear! event))
                    ((multi-measure-rest-event performer event) (hear! event)))
         ((process-music performer)
          (if (not first-tick) (set! first-tick (ticks-of (ly:context-current-moment context))))
          (for-each (lambda (event)
                      (describe! context (ly:event-property event 'origin))
                      (if (ly:in-event-class? event 'note-event)
                          (set! origins (cons (ly:event-property event 'origin) origins)))
                      (set! rows (cons (row-of event context) rows)))
                    events))
         ((stop-translation-timestep performer) (set! events '()))
         ((finalize performer)
          (if (pair? origins) (add-field! context 'variables (variables-holding origins)))))))

    (define (add-field! context name value)
      (let ((description (assq context descriptions)))
        (set-cdr! description (acons name value (cdr description)))))

    ;; Lyrics, and the pedal of a Dynamics line.
    (define (line-performer context)
      (let ((heard #f))
        (make-performer
         (listeners ((lyric-event performer event) (set! heard event))
                    ((sustain-event performer event) (set! heard event)))
         ((stop-translation-timestep performer)
          (if (and heard (not (assq context descriptions)))
              (let ((voice (own-property context 'associatedVoiceContext)))
                (describe! context (ly:event-property heard 'origin))
                (if (ly:context? voice) (describe! voice (ly:event-property heard 'origin)))))))))

    (give-voices-tracks! block)
    (change-contexts! block 'Score `(consists ,score-performer))
    (if to (change-contexts! block 'Score `(consists ,(excerpt-performer from to))))
    (if to (add-performer! block skipped-dynamic-performer '(Dynamic_performer) '()))
    (add-performer! block track-performer '(Staff_performer) '())
    (add-performer! block voice-performer '(Note_performer Drum_note_performer) '())
    (add-performer! block line-performer '(Lyric_performer Piano_pedal_performer) '(Note_performer Drum_note_performer))
    (ly:performance-write (ly:format-output (ly:run-translator music block)) file "")
    `((contexts . ,(map (lambda (entry) (apply json-object (cdr entry))) descriptions))
      (notes . ,(reverse rows))
      (bars . ,(reverse bars))
      (tickOfZero . ,(- (ticks-of (ly:make-moment (- skipped-time))) first-tick)))))
