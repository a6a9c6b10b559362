;; Decides which bars of which movement are wanted: see passage.ts. It replaces nothing in LilyPond.
;; Needs: base defer line-ranges locate survey
;; Gives: make-movement movement-number movement-score movement-part movement-book movement-paper movement-layout
;;   movement-music requested bars-of choose-passage emit-available!

(define-record-type movement
  (make-movement number score part book paper layout)
  movement?
  (number movement-number)
  (score movement-score)
  (part movement-part)
  (book movement-book)
  (paper movement-paper)
  (layout movement-layout))

(define (movement-music movement) (ly:score-music (movement-score movement)))

(define (requested key)
  (and=> (assoc key (config "excerpt")) cadr))

(define (memoized find)
  (let ((answers (make-hash-table)))
    (lambda (movement)
      (unless (hashq-ref answers movement) (hashq-set! answers movement (find movement)))
      (hashq-ref answers movement))))

(define (survey with movement)
  (emit! "cutting" (movement-number movement))
  (with (movement-music movement) (movement-layout movement) (movement-paper movement)))

(define bars-of (memoized (lambda (movement) (survey survey-bars movement))))
(define syllables-of (memoized (lambda (movement) (survey survey-syllables movement))))

(define (requested-files)
  (map (lambda (place) (real-name (car place))) (or (requested "places") '())))

(define ranges-of
  (memoized (lambda (movement) (line-ranges-of (music-as-written (movement-score movement)) (requested-files)))))

(define mentions-of
  (memoized (lambda (movement)
                (mentions-in (movement-music movement)
                             (requested-files)
                             (lambda (origin) (assoc-ref (syllables-of movement) origin))))))

(define (numbers-of movement) (map cdr (vector->list (bars-of movement))))

(define bars-either-side 2)

;; A passage is a list of a movement and the indexes of its first and last bar. The indexes are clamped to the movement.
(define (passage movement first last)
  (let ((most (1- (vector-length (bars-of movement)))))
    (and (>= most 0) (list movement (max 0 (min first most)) (min last most)))))

(define (times-in movement file line column)
  (if (may-be-at? (ranges-of movement) file line)
      (times-at (mentions-of movement) file line column)
      '()))

(define (passage-at place movement)
  (define times (times-in movement (real-name (first place)) (second place) (third place)))
  (define (bar-at time)
    (1- (count (lambda (bar) (<= (car bar) time)) (vector->list (bars-of movement)))))
  (and (pair? times)
       (passage movement
                (- (bar-at (apply min times)) bars-either-side)
                (+ (bar-at (apply max times)) bars-either-side))))

;; Alternatives, or numbers that the score sets, may give several bars one number. The first match counts, and the
;; passage includes the bars directly after its end that have the same number.
(define (passage-numbered range movement)
  (define numbers (numbers-of movement))
  (define (position-of number start)
    (and=> (list-index (lambda (each) (eqv? each number)) (drop numbers start))
           (lambda (offset) (+ start offset))))
  (define (end-of-run position)
    (if (eqv? (position-of (second range) (1+ position)) (1+ position)) (end-of-run (1+ position)) position))
  (let* ((start (position-of (first range) 0))
         (end (and start (position-of (second range) start))))
    (and end (passage movement start (end-of-run end)))))

(define (choose-passage movements)
  (define (in-first movements find given)
    (and given (any (lambda (movement) (find given movement)) movements)))
  (define (passage-at-positions positions movement) (apply passage movement positions))
  (define named
    (filter (lambda (movement) (memv (requested "movement") (list #f (movement-number movement)))) movements))
  (define named-first (append named (lset-difference eq? movements named)))

  (or (any (lambda (place) (in-first named-first passage-at place)) (or (requested "places") '()))
      (in-first named passage-numbered (requested "numbers"))
      (in-first named-first passage-at-positions (requested "positions"))))

;; Reports which bars or lines exist, for the error message.
(define (emit-available! movements)
  (if (requested "numbers")
      (for-each (lambda (movement) (apply emit! "bars" (movement-number movement) (numbers-of movement))) movements)
      (apply emit! "lines" (uniq-list (sort (map mention-line (append-map mentions-of movements)) <))))
  (emit! "no-passage"))
