;; Replaces when the garbage collector runs in an excerpt: not at all, unless the score turns out to be large.
;; This is safe because mkly has capped the heap, and runs a score that reaches the cap again without this.

(define may-pause? (and collector-off? #t))

;; A worker takes a score's own calls of these for a change.
(define pause! gc-disable)
(define resume! gc-enable)

(add-hook! on-score (lambda () (when may-pause? (pause!))) #t)
(add-hook! after-score (lambda () (resume-collector-if! #t)))

(define most-garbage (* 250 1024 1024))

(define (resume-collector-if! needed?)
  (when (and may-pause? (or needed? (> (assq-ref (gc-stats) 'heap-allocated-since-gc) most-garbage)))
    (set! may-pause? #f)
    (resume!)))
