;; Replaces when the garbage collector first runs: mkly starts LilyPond with it off, since start-up makes little
;; garbage. It is on again before any score is read, and no program that the score starts inherits the settings.

(define collector-off? (getenv "MKLY_COLLECTOR"))

(if collector-off?
    (for-each unsetenv
              '("MKLY_COLLECTOR" "GC_DONT_GC" "GC_INITIAL_HEAP_SIZE" "GC_MAXIMUM_HEAP_SIZE" "GC_USE_ENTIRE_HEAP")))

;; The collector also runs in full each time that its table of finalisers fills up. `room` grows that table at once.
(define (start-collector! room)
  (if collector-off?
      (begin
        (set! collector-off? #f)
        (map ly:make-moment (iota room))
        (gc-enable))))

(add-hook! on-score (lambda () (start-collector! 0)))
