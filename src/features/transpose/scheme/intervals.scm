;; Arithmetic on intervals. As in LilyPond, an interval is the pitch that middle C moves to. It replaces nothing.
;; Gives: unison interval-of add-intervals subtract-interval octaves-up within-tritone fifths-in sharps-in spelt-simply
;;   changes-key? changes-pitch?

(define unison (ly:make-pitch 0 0 0))

;; From B sharp to C, for example. It changes only the spelling.
(define respelling (ly:make-pitch 0 1 -1))

(define most-accidentals 6)

(define (interval-of steps semitones)
  (let ((natural (ly:make-pitch 0 steps 0)))
    (ly:make-pitch 0 steps (/ (- semitones (ly:pitch-semitones natural)) 2))))

(define (add-intervals . intervals) (fold ly:pitch-transpose unison intervals))

(define (subtract-interval interval other) (ly:pitch-diff interval other))

(define (octaves-up count) (ly:make-pitch count 0 0))

;; The same change of key by the shorter way, or upwards if the ways are equal.
(define (within-tritone interval)
  (add-intervals interval (octaves-up (- (floor (/ (+ (ly:pitch-semitones interval) 5) 12))))))

;; How many sharps an interval adds to a key signature.
(define (fifths-in interval)
  (+ (vector-ref #(0 2 4 -1 1 3 5) (modulo (ly:pitch-notename interval) 7)) (* 14 (ly:pitch-alteration interval))))

;; The sharps of a \key, less its flats.
(define (sharps-in key-event)
  (* 2 (apply + (map cdr (ly:event-property key-event 'pitch-alist)))))

;; The interval, or its other spelling if a signature of so many sharps would get more than six sharps or flats.
(define (spelt-simply interval sharps)
  (let ((new-sharps (+ sharps (fifths-in interval))))
    (cond ((>= new-sharps (1+ most-accidentals)) (spelt-simply (add-intervals interval respelling) sharps))
          ((<= new-sharps (- (1+ most-accidentals))) (spelt-simply (subtract-interval interval respelling) sharps))
          (else interval))))

(define (changes-key? interval) (not (zero? (fifths-in interval))))

(define (changes-pitch? interval) (not (zero? (ly:pitch-semitones interval))))
