;; Runs through a movement without engraving it, to learn when its bars and syllables begin. It replaces nothing.
;; Needs: messages skipping thin timeline
;; Gives: watch-bars! survey-bars survey-syllables

(define (run-through music layout paper)
  (ly:output-def-set-variable! layout 'line-width (ly:output-def-lookup paper 'paper-width))
  (with-log-hidden (lambda () (ly:run-translator music layout))))

;; Adds engravers that call `visit` at every time step, with the time, the printed bar number and the internal one. If
;; each staff has its own timing, the first staff counts.
(define (watch-bars! layout visit)
  (let ((counter #f))
    (define (bar-engraver context)
      (make-engraver
       ((stop-translation-timestep engraver)
        (when (and (not counter) (counts-bars? context)) (set! counter context))
        (when (eq? counter context)
          (visit (now context)
                 (ly:context-property context 'currentBarNumber)
                 (ly:context-property context 'internalBarNumber))))
       ((finalize engraver) (when (eq? counter context) (set! counter #f)))))
    (for-each (lambda (name) (add-engravers! layout name bar-engraver)) '(Score Staff))))

;; Where rests are compressed, LilyPond would not stop at each bar.
(define (every-bar-engraver context)
  (make-engraver ((pre-process-music engraver) (ly:context-set-property! context 'skipBars #f))))

;; A vector of each bar's time and printed number. An upbeat is a part of the first bar.
(define (survey-bars music layout paper)
  (let ((layout (skipping-layout layout +inf.0 #f))
        (bars '())
        (end 0))
    (for-each (lambda (name) (add-engravers! layout name every-bar-engraver)) '(Score Staff))
    (watch-bars! layout
                 (lambda (time . counts)
                   (set! end time)
                   (cond ((and (pair? bars) (equal? counts (cdar bars))))
                         ;; A number may be set after a grace note.
                         ((and (pair? bars) (= time (caar bars))) (set-cdr! (car bars) counts))
                         (else (set! bars (acons time counts bars))))))
    (run-through (thin music +inf.0 +inf.0 +inf.0 noop) layout paper)
    (list->vector (filter-map (lambda (bar) (and (< (car bar) end) (cons (car bar) (cadr bar)))) (reverse bars)))))

;; The origin of each sung syllable, paired with its time. That depends on the melody, so it needs a run.
(define (survey-syllables music layout paper)
  (let ((layout (skipping-layout layout +inf.0 #f))
        (syllables '()))
    (define (syllable-engraver context)
      (make-engraver
       (listeners
        ((lyric-event engraver event)
         (set! syllables (acons (ly:event-property event 'origin) (now context) syllables))))))
    (add-engravers! layout 'Score syllable-engraver)
    (run-through (thin music 0 +inf.0 +inf.0 noop) layout paper)
    (reverse syllables)))
