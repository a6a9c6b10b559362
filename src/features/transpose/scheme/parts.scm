;; Collects what is heard of each part of a score: its kind, its keys and its range. It replaces nothing in LilyPond.
;; Needs: intervals unmovable
;; Gives: part-start part-first-event part-first-moment part-kind part-own-interval part-hides-key? part-hides-clef?
;;   part-has-notes? part-first-key part-sharps part-notes part-lowest part-highest extreme-semitones extreme-bar
;;   extreme-origin pitched-part? staff-of own-interval-in new-part hear-key! hear-note!

;; A staff, or a line that has none, such as chord names. define-record-type would take a tenth of a second to expand.
(define part-type
  (make-record-type 'part '(start first-event first-moment kind own-interval hides-key? hides-clef?
                            begins-as-percussion? has-notes? first-key sharps notes lowest highest)))
(define make-part (record-constructor part-type))
;; When its context was made, and the first event in it. The event has the number of its leaf.
(define part-start (record-accessor part-type 'start))
(define part-first-event (record-accessor part-type 'first-event))
(define part-first-moment (record-accessor part-type 'first-moment))
;; These describe it at its first note or, if it has none, at its first event.
(define part-kind (record-accessor part-type 'kind))
(define set-part-kind! (record-modifier part-type 'kind))
(define part-own-interval (record-accessor part-type 'own-interval))
(define set-part-own-interval! (record-modifier part-type 'own-interval))
(define part-hides-key? (record-accessor part-type 'hides-key?))
(define set-part-hides-key! (record-modifier part-type 'hides-key?))
(define part-hides-clef? (record-accessor part-type 'hides-clef?))
(define set-part-hides-clef! (record-modifier part-type 'hides-clef?))
(define part-begins-as-percussion? (record-accessor part-type 'begins-as-percussion?))
(define set-part-begins-as-percussion! (record-modifier part-type 'begins-as-percussion?))
(define part-has-notes? (record-accessor part-type 'has-notes?))
(define set-part-has-notes! (record-modifier part-type 'has-notes?))
;; The \key that it begins with, if any, and the sharps of the current one.
(define part-first-key (record-accessor part-type 'first-key))
(define set-part-first-key! (record-modifier part-type 'first-key))
(define part-sharps (record-accessor part-type 'sharps))
(define set-part-sharps! (record-modifier part-type 'sharps))
;; The notes that are played, in semitones from middle C at sounding pitch.
(define part-notes (record-accessor part-type 'notes))
(define set-part-notes! (record-modifier part-type 'notes))
(define part-lowest (record-accessor part-type 'lowest))
(define set-part-lowest! (record-modifier part-type 'lowest))
(define part-highest (record-accessor part-type 'highest))
(define set-part-highest! (record-modifier part-type 'highest))

;; A part's lowest or highest note, at sounding pitch.
(define extreme-type (make-record-type 'extreme '(semitones bar origin)))
(define make-extreme (record-constructor extreme-type))
(define extreme-semitones (record-accessor extreme-type 'semitones))
(define extreme-bar (record-accessor extreme-type 'bar))
(define extreme-origin (record-accessor extreme-type 'origin))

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
  (let ((part (make-part start event (ly:context-current-moment voice) #f #f #f #f #f #f #f 0 '() #f #f)))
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
