;; Has LilyPond perform music, and notes when each note sounds. It replaces nothing in LilyPond.
;; Needs: book-contents midi-settings remember-books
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

;; Nothing in a MIDI file says which staff a track is from. So each staff sets its balance, a controller of 14 bits, to
;; its number plus 1. midi/tracks.ts reads that mark and removes it.
(define (mark-track! context staff)
  (ly:context-set-property! context 'midiBalance (- (* 2.0 (/ (1+ staff) #x3fff)) 1)))

;; Writes the MIDI file. Returns a row for each note: its number, its printed moment, its staff, and the ticks of its
;; start, its end and its bar's start. The rows are paired with a procedure that gives the tick of a time in `music`.
;; `block` is changed. `to` is false unless the music is an excerpt.
(define (perform! music block from to file)
  (let ((staves '())
        (first-tick #f)
        (skipped-time 0)
        (rows '()))
    (define (staff-of context)
      (cond ((not context) 0)
            ((assq context staves) => cdr)
            (else (staff-of (ly:context-parent context)))))

    ;; The file starts at tick 0 even if the music opens with a grace note.
    (define (opening-performer context)
      (make-performer
       ((process-music performer)
        (set! skipped-time (- (ly:moment-main (ly:context-property context 'midiSkipOffset ZERO-MOMENT)))))
       ((stop-translation-timestep performer)
        (if (not first-tick) (set! first-tick (ticks-of (ly:context-current-moment context)))))))

    (define (staff-performer context)
      (make-performer
       ((initialize performer)
        (mark-track! context (length staves))
        (set! staves (acons context (length staves) staves)))))

    (define (row-of event context)
      (let* ((now (ly:context-current-moment context))
             (time (ly:moment-add now (ly:context-property context 'midiSkipOffset ZERO-MOMENT)))
             (start (ticks-of time))
             (written (ly:event-property event 'length ZERO-MOMENT))
             (span (if (zero? (ly:moment-grace now))
                       written
                       (ly:moment-mul written (ly:make-moment grace-factor))))
             (position (ly:context-property context 'measurePosition ZERO-MOMENT))
             ;; The position is negative in an opening upbeat.
             (bar (if (negative? (ly:moment-main position))
                      (ly:moment-sub time now)
                      (ly:moment-sub time position))))
        (list (note-number event) (ly:event-property event 'mkly-moment (ly:moment-main now)) (staff-of context)
              start (+ start (ticks-of span)) (min start (ticks-of bar)))))

    ;; LilyPond does not call process-music while it skips.
    (define (voice-performer context)
      (let ((events '()))
        (make-performer
         (listeners ((note-event performer event) (set! events (cons event events))))
         ((process-music performer)
          (if (pair? events) (set! rows (append (map (lambda (event) (row-of event context)) events) rows))))
         ((stop-translation-timestep performer) (set! events '())))))

    (define (from-first-tick row)
      (append (take row 3) (map (lambda (tick) (max 0 (- tick first-tick))) (drop row 3))))

    (define (tick-at time) (- (ticks-of (ly:make-moment (- time skipped-time))) first-tick))

    (change-contexts! block 'Score `(consists ,opening-performer))
    (if to (change-contexts! block 'Score `(consists ,(excerpt-performer from to))))
    (if to (add-performer! block skipped-dynamic-performer '(Dynamic_performer) '()))
    (add-performer! block staff-performer '(Staff_performer) '(Lyric_performer))
    (add-performer! block voice-performer '(Note_performer Drum_note_performer) '())
    (ly:performance-write (ly:format-output (ly:run-translator music block)) file "")
    (cons (map from-first-tick (reverse rows)) tick-at)))
