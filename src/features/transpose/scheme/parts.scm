;; Collects what is heard of each part of a score: its kind, its keys and its range. It replaces nothing in LilyPond.
;; Needs: intervals unmovable
;; Gives: part-start part-first-event part-first-moment part-kind part-own-interval part-hides-key? part-hides-clef?
;;   part-has-notes? part-first-key part-sharps part-notes part-lowest part-highest extreme-semitones extreme-bar
;;   extreme-origin pitched-part? staff-of own-interval-in new-part hear-key! hear-note!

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
  (begins-as-percussion? part-begins-as-percussion? set-part-begins-as-percussion!)
  (has-notes? part-has-notes? set-part-has-notes!)
  ;; The \key that it begins with, if any, and the sharps of the current one.
  (first-key part-first-key set-part-first-key!)
  (sharps part-sharps set-part-sharps!)
  ;; The notes that are played, in semitones from middle C at sounding pitch.
  (notes part-notes set-part-notes!)
  (lowest part-lowest set-part-lowest!)
  (highest part-highest set-part-highest!))

;; A part's lowest or highest note, at sounding pitch.
(define-record-type extreme
  (make-extreme semitones bar origin)
  extreme?
  (semitones extreme-semitones)
  (bar extreme-bar)
  (origin extreme-origin))

(define (pitched-part? part) (memq (part-kind part) '(staff keyboard)))

(define (staff-of voice) (or (ly:context-find voice 'Staff) voice))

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
  (set-part-begins-as-percussion! part (percussion-clef? staff))
  (set-part-hides-key! part (hides-grob? staff 'KeySignature))
  (set-part-hides-clef! part (or (hides-grob? staff 'Clef) (string? (grob-setting staff 'Clef 'glyph-name #f)))))

;; `start` is when the staff was made, and `event` is the first in it.
(define (new-part staff voice start event)
  (let ((part (make-part start event (ly:context-current-moment voice))))
    (set-part-sharps! part 0)
    (set-part-notes! part '())
    (describe-part! part staff voice)
    part))

(define (hear-key! part event voice)
  (set-part-sharps! part (sharps-in event))
  (when (or (not (part-has-notes? part))
            ;; The key may come just after a grace note.
            (= (ly:moment-main (ly:context-current-moment voice)) (ly:moment-main (part-first-moment part))))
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
    (set-part-has-notes! part #t))
  (unless (eq? (part-begins-as-percussion? part) (percussion-clef? staff))
    (report-unmoved! "mixed" (ly:event-property event 'origin)))
  (when (is-played? voice)
    (let ((sounding (ly:pitch-transpose (ly:event-property event 'pitch) (own-interval-in voice))))
      (widen-range! part event voice (ly:pitch-semitones sounding)))))
