;; Replaces when the garbage collector runs in an excerpt: not at all, unless the score turns out to be large.
;; This is safe because mkly has capped the heap, and runs a score that reaches the cap again without this.

(define may-pause? (and collector-off? #t))

(add-hook! on-score (lambda () (when may-pause? (gc-disable))) #t)

(define most-garbage (* 250 1024 1024))

(define (resume-collector-if! needed?)
  (when (and may-pause? (or needed? (> (assq-ref (gc-stats) 'heap-total-allocated) most-garbage)))
    (set! may-pause? #f)
    (gc-enable)))
