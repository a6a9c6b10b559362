;; Controls when the garbage collector runs. mkly starts LilyPond with it off, since start-up makes little garbage, and
;; keeps it off for a short score or a few bars. This is safe because mkly caps the heap, and reruns a score that
;; reaches the cap with the collector on. Programs that the score starts do not inherit the settings.
;; Needs: base
;; Gives: collector-off? enable-gc! set-collector! resume-collector-if!

(define collector-off? (getenv "MKLY_COLLECTOR"))
(define may-pause? (getenv "GC_MAXIMUM_HEAP_SIZE"))

(if collector-off?
    (for-each unsetenv
              '("MKLY_COLLECTOR" "GC_DONT_GC" "GC_INITIAL_HEAP_SIZE" "GC_MAXIMUM_HEAP_SIZE" "GC_USE_ENTIRE_HEAP")))

;; The originals, since a worker retires when the wrapped ones are called. False if mkly does not control the collector.
(define enable-gc! (and collector-off? gc-enable))
(define disable-gc! (and collector-off? gc-disable))

(define (set-collector! on?)
  (if (and enable-gc! (eq? on? (and collector-off? #t)))
      (begin (set! collector-off? (not on?))
             (if on? (enable-gc!) (disable-gc!)))))

(define max-garbage-bytes (* 250 1024 1024))

;; Turns the collector on if `needed?`, or if there is too much garbage.
(define (resume-collector-if! needed?)
  (if (and collector-off? (or needed? (> (assq-ref (gc-stats) 'heap-allocated-since-gc) max-garbage-bytes)))
      (set-collector! #t)))

(add-hook! on-score (lambda () (set-collector! (not (and may-pause? (config "isShort"))))))
