;; Gives both sides of a comparison one time of day, since a score may print it.
;; Needs: base

(wrap! 'current-time (lambda (clock) (or (config "timeOfComparison") (clock))))
