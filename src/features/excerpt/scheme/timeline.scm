;; Computes when each music expression begins, without interpreting the music. It replaces nothing in LilyPond.
;; Times are exact numbers of whole notes from the start of the movement. A grace note has the time of its main note.
;; Needs: book-contents
;; Gives: name-of copy-with sequence silence spacer note-like? in-sequence? written-out unfolded closes-bar? body-of
;;   children with-children for-each-child has-lyrics? now skipping? class-of-event

(define (name-of music) (ly:music-property music 'name))

;; Scores may share music, so changes are made to a shallow copy.
(define (copy-with music . properties)
  (apply make-music (name-of music) music properties))

(define (sequence . elements) (make-sequential-music elements))

(define (as-duration length) (ly:make-duration 0 0 length))

;; `silence` is \skip. `spacer` is the rest `s`, which also creates a voice or keeps it alive.
(define (silence length) (make-music 'SkipMusic 'duration (as-duration length)))
(define (spacer length) (make-music 'SkipEvent 'duration (as-duration length)))

(define (note-like? music)
  (or (music-is-of-type? music 'rhythmic-event)
      (memq (name-of music) '(EventChord MultiMeasureRestMusic TremoloRepeatedMusic))))

(define (in-sequence? music)
  (or (music-is-of-type? music 'sequential-music) (music-is-of-type? music 'repeated-music)))

;; The elements that LilyPond expands a repeat into.
(define (written-out music) ((ly:music-property music 'elements-callback) music))

(define (unfolded music)
  (if (eq? (name-of music) 'UnfoldedRepeatedMusic) (make-sequential-music (written-out music)) music))

;; Such music has the time of the next bar's start, but belongs to the bar that it ends.
(define (closes-bar? music)
  (memq (name-of music) '(BarCheck BarCheckEvent BarEvent LineBreakEvent)))

(define (body-of music) (ly:music-property music 'element #f))

;; A body comes before its alternatives.
(define (children music)
  (if (body-of music)
      (cons (body-of music) (ly:music-property music 'elements))
      (ly:music-property music 'elements)))

(define (with-children music new-children)
  (if (body-of music)
      (copy-with music 'element (car new-children) 'elements (cdr new-children))
      (copy-with music 'elements new-children)))

;; Calls `visit` with each child and its time.
(define (for-each-child visit music start)
  (let ((advances? (in-sequence? music)))
    (fold (lambda (child time)
            (visit child time)
            (if advances? (+ time (length-of child)) time))
          start
          (children music))))

(define (has-lyrics? music)
  (or (eq? (name-of music) 'LyricCombineMusic)
      (any has-lyrics? (remove note-like? (children music)))))

(define (now context) (ly:moment-main (ly:context-current-moment context)))
(define (skipping? context) (eq? #t (ly:context-property context 'skipTypesetting)))
(define (class-of-event event) (car (ly:event-property event 'class)))
