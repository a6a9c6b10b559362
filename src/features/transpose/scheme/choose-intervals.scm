;; Decides how far a file, and each of its parts, moves. It replaces nothing in LilyPond.
;; Needs: base intervals listen parts unmovable
;; Gives: shift-for new-own-interval intervals-for

;; The \transposition of the instrument of --for.
(define (instrument-interval) (ly:pitch-negate (apply interval-of (config "soundsLower"))))

;; The tonic and the sharps of a part's first key, at sounding pitch. Without a \key, it is in C major.
(define (sounding-key part)
  (let ((key (part-first-key part))
        (own (part-own-interval part)))
    (cons (add-intervals (if key (ly:event-property key 'tonic) unison) own)
          (+ (if key (sharps-in key) 0) (fifths-in own)))))

(define (first-sounding-key parts)
  (let* ((staves (filter pitched-part? parts))
         (part (or (find part-first-key staves) (find part-first-key parts) (and (pair? staves) (car staves)))))
    (when (and (not part) (config "tonic")) (report-unmoved! "no-key" #f))
    (if part (sounding-key part) (cons unison 0))))

;; Turns semitones into an interval. `sharps` is the old key signature, and the new one gets at most six accidentals.
(define (spell-semitones semitones sharps)
  (let* ((fifths (- (modulo (+ (* 7 semitones) 6) 12) 6))
         (steps (/ (- (* 7 semitones) fifths) 12)))
    (spelt-simply (interval-of steps semitones) sharps)))

;; The interval of --transpose, for a file whose first score has these parts.
(define (shift-for parts)
  (let ((key (first-sounding-key parts))
        (tonic (config "tonic")))
    (if tonic
        (within-tritone (subtract-interval (ly:make-pitch 0 (car tonic) (/ (cadr tonic) 2)) (car key)))
        (spell-semitones (or (config "semitones") 0) (cdr key)))))

(define middle-c 60)

(define possible-octaves (iota 13 -6))

;; The first of the items that cost least.
(define (cheapest cost items)
  (let ((costs (map cost items)))
    (list-ref items (list-index (lambda (each) (= each (apply min costs))) costs))))

;; By how many octaves a staff with notes moves for the instrument. It warns if they are then out of range.
(define (choose-octaves part shift)
  (let ((offset (+ middle-c (ly:pitch-semitones (subtract-interval shift (instrument-interval)))))
        (range (or (config "range") '(-inf.0 +inf.0)))
        (lowest (extreme-semitones (part-lowest part)))
        (highest (extreme-semitones (part-highest part))))
    (define (written note octaves) (+ note offset (* 12 octaves)))
    (define (in-range? note octaves) (<= (first range) (written note octaves) (second range)))
    (define (fits? octaves) (and (in-range? lowest octaves) (in-range? highest octaves)))
    (define (off-centre octaves) (abs (- (written (/ (+ lowest highest) 2) octaves) (config "centre"))))
    (define (notes-outside octaves) (count (lambda (note) (not (in-range? note octaves))) (part-notes part)))

    (let* ((nearest-first (stable-sort possible-octaves (lambda (one other) (< (off-centre one) (off-centre other)))))
           (best (or (find fits? nearest-first) (cheapest notes-outside nearest-first)))
           (octaves (+ best (config "octaves"))))
      (define (report! extreme side)
        (emit-at! "out-of-range" (extreme-origin extreme) (extreme-bar extreme) side (fits? best)))
      (when (< (written lowest octaves) (first range)) (report! (part-lowest part) "low"))
      (when (> (written highest octaves) (second range)) (report! (part-highest part) "high"))
      octaves)))

(define (octaves-for part shift)
  (if (and (for-instrument?) (eq? (part-kind part) 'staff) (part-lowest part)) (choose-octaves part shift) 0))

;; What a part's notes move by for the instrument, if their own \transposition is `own`.
(define (instrument-change part own octaves)
  (case (part-kind part)
    ((staff) (add-intervals (subtract-interval own (instrument-interval)) (octaves-up octaves)))
    ((keyboard chords) (within-tritone (subtract-interval own (instrument-interval))))
    (else #f)))

;; The interval that a leaf moves by where it was heard.
(define (interval-for hearing shift octaves)
  (let* ((part (hearing-part hearing))
         (change (if (for-instrument?) (instrument-change part (hearing-own-interval hearing) octaves) unison)))
    (if (and change (not (eq? (part-kind part) 'drums)))
        (spelt-simply (add-intervals shift change) (hearing-sharps hearing))
        unison)))

;; The \transposition that makes a part sound in the right key, once it is written for the instrument.
(define (new-own-interval part shift)
  (let ((own (part-own-interval part)))
    (case (part-kind part)
      ((staff) (instrument-interval))
      ((keyboard chords) (subtract-interval own (instrument-change part own 0)))
      ((drums) own)
      (else (add-intervals own shift)))))

(define (warn-of-concert-chords! parts)
  (define (transposes? part) (changes-key? (part-own-interval part)))
  (let ((staves (filter pitched-part? parts)))
    (when (and (pair? staves) (every transposes? staves))
      (for-each (lambda (part)
                  (when (and (eq? (part-kind part) 'chords) (part-has-notes? part) (not (transposes? part)))
                    (report-unmoved! "concert-chords" (ly:event-property (part-first-event part) 'origin))))
                parts))))

(define (same-hearing? one other)
  (and (eq? (hearing-part one) (hearing-part other))
       (equal? (hearing-own-interval one) (hearing-own-interval other))
       (= (hearing-sharps one) (hearing-sharps other))))

;; A vector with the interval of each leaf where it was first heard, or false if it never was.
(define (intervals-for parts hearings shift)
  (let ((octaves (map (lambda (part) (cons part (octaves-for part shift))) parts))
        (last-hearing #f)
        (last-interval #f))
    ;; Most leaves move like the one before, and working it out for each would be slow.
    (define (interval-at hearing)
      (unless (and last-hearing (same-hearing? hearing last-hearing))
        (set! last-hearing hearing)
        (set! last-interval (interval-for hearing shift (assq-ref octaves (hearing-part hearing)))))
      last-interval)
    (when (for-instrument?) (warn-of-concert-chords! parts))
    (list->vector (map-in-order (lambda (heard) (and (pair? heard) (interval-at (last heard))))
                                (vector->list hearings)))))
