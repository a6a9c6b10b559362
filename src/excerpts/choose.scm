;; Decides which bars of which movement are wanted: see `Wanted` in excerpts/wanted.ts. It replaces nothing in LilyPond.

(use-modules (srfi srfi-9))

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

(define (wanted key)
  (and=> (assoc key (briefed "excerpt")) cadr))

(define (remembered find)
  (let ((answers (make-hash-table)))
    (lambda (movement)
      (unless (hashq-ref answers movement) (hashq-set! answers movement (find movement)))
      (hashq-ref answers movement))))

(define (survey with movement)
  (note! "cutting" (movement-number movement))
  (with (movement-music movement) (movement-layout movement) (movement-paper movement)))

(define bars-of (remembered (lambda (movement) (survey survey-bars movement))))
(define syllables-of (remembered (lambda (movement) (survey survey-syllables movement))))

(define mentions-of
  (remembered (lambda (movement)
                (mentions-in (movement-music movement)
                             (map (lambda (place) (real-name (car place))) (or (wanted "places") '()))
                             (lambda (origin) (assoc-ref (syllables-of movement) origin))))))

(define (numbers-of movement) (map cdr (vector->list (bars-of movement))))

(define bars-either-side 2)

;; A passage is a movement, and the places of its first and last bar among that movement's bars.
(define (passage movement first last)
  (let ((most (1- (vector-length (bars-of movement)))))
    (and (>= most 0) (list movement (max 0 (min first most)) (min last most)))))

(define (passage-at place movement)
  (let ((times (times-at (mentions-of movement) (real-name (car place)) (cadr place) (caddr place))))
    (define (bar-at time) (1- (count (lambda (bar) (<= (car bar) time)) (vector->list (bars-of movement)))))
    (and times (passage movement (- (bar-at (car times)) bars-either-side) (+ (bar-at (cdr times)) bars-either-side)))))

;; Alternatives, and numbers that are set by hand, may give a number twice. The first time counts.
(define (passage-numbered from to movement)
  (let* ((numbers (numbers-of movement))
         (first (list-index (lambda (number) (eqv? number from)) numbers))
         (count (and first (list-index (lambda (number) (eqv? number to)) (drop numbers first)))))
    (and count
         (passage movement first
                  (+ first count -1 (length (take-while (lambda (number) (eqv? number to)) (drop numbers (+ first count)))))))))

(define (choose-passage movements)
  (let ((named (filter (lambda (movement) (memv (wanted "movement") (list #f (movement-number movement)))) movements)))
    (or (any (lambda (place) (any (lambda (movement) (passage-at place movement)) movements)) (or (wanted "places") '()))
        (and (wanted "numbers") (any (lambda (movement) (apply passage-numbered (append (wanted "numbers") (list movement)))) named))
        (and (wanted "positions")
             (any (lambda (movement) (apply passage movement (wanted "positions"))) (append named movements))))))

;; What there is, for the message.
(define (note-offer! movements)
  (if (wanted "numbers")
      (for-each (lambda (movement) (apply note! "bars" (movement-number movement) (numbers-of movement))) movements)
      (apply note! "lines" (uniq-list (sort (map mention-line (append-map mentions-of movements)) <))))
  (note! "no-passage"))
