;; Maps a position in a source file to the time at which the music there first sounds. It replaces nothing in LilyPond.
;; Needs: base book-contents compatibility timeline
;; Gives: mention-line real-name mentions-in times-at

(use-modules (srfi srfi-9))

;; A music expression in one of the requested files, with its time. It covers the lines from `first-line`, just after
;; the previous expression, so that a blank line or a lone dynamic also maps to a bar.
(define-record-type mention
  (make-mention file first-line line column time-or-promise)
  mention?
  (file mention-file)
  (first-line mention-first-line)
  (line mention-line)
  (column mention-column)
  (time-or-promise mention-time-or-promise))

;; A syllable's time is slow to find, and false if it is never sung.
(define (time-of mention)
  (let ((time (mention-time-or-promise mention)))
    (if (promise? time) (force time) time)))

(define real-names (make-hash-table))

(define (real-name file)
  (unless (hash-ref real-names file)
    (hash-set! real-names file (if (exists? file) (with-slashes (canonical file)) file)))
  (hash-ref real-names file))

;; Subtracted from the time of a bar check or bar line, to put it in the bar that it ends.
(define tiny-duration 1/1024)

;; The mentions of `music` in `files`. `time-of-syllable` maps a syllable's origin to its time.
(define (mentions-in music files time-of-syllable)
  (define mentions '())

  ;; Returns the new mention, if the origin is in one of the files.
  (define (mention! origin time before)
    (let* ((place (and (ly:input-location? origin) (ly:input-both-locations origin)))
           (file (and place (real-name (first place)))))
      (and (member file files)
           (let* ((line (second place))
                  (follows? (and before (equal? (mention-file before) file) (< (mention-line before) line)))
                  (first-line (if follows? (1+ (mention-line before)) line)))
             (set! mentions (cons (make-mention file first-line line (third place) time) mentions))
             (car mentions)))))

  (define (walk music start in-lyrics?)
    (define before #f)
    (define (visit child time)
      (let* ((origin (ly:music-property child 'origin))
             (is-event? (music-is-of-type? child 'event))
             (sounds (cond (in-lyrics? (delay (time-of-syllable origin)))
                           ((closes-bar? child) (max 0 (- time tiny-duration)))
                           (else time))))
        (when (or is-event? (not in-lyrics?))
          (set! before (mention! origin sounds (and before (in-sequence? music) before))))
        (unless (or is-event? (eq? (name-of child) 'UnfoldedSpeccedMusic))
          (walk child time (or in-lyrics? (eq? (name-of child) 'LyricCombineMusic))))))
    (when (eq? (name-of music) 'QuoteMusic) (mention-cues! music start))
    ;; Only the first time counts, so a repeat needs unfolding only if it has alternatives.
    (for-each-child visit (if (pair? (ly:music-property music 'elements)) (unfolded music) music) start))

  (define (mention-cues! music start)
    (define (mention-step! step)
      (let ((time (ly:moment-main (caar step)))
            (events (map car (cdr step))))
        (when (and (<= start time) (< time (+ start (length-of music))))
          (for-each (lambda (event) (mention! (ly:event-property event 'origin) time #f)) events))))
    (for-each mention-step! (vector->list (ly:music-property music 'quoted-events #()))))

  (walk (sequence music) 0 #f)
  (reverse! mentions))

;; The first times of all the music on a line, or only of the expression at `column` if that is given.
(define (times-at mentions file line column)
  (define near
    (filter (lambda (mention)
              (and (equal? (mention-file mention) file)
                   (<= (mention-first-line mention) line (mention-line mention))
                   (time-of mention)))
            mentions))
  (define on-line (filter (lambda (mention) (= (mention-line mention) line)) near))
  (define columns (uniq-list (sort (map mention-column on-line) >)))
  (define (earliest some) (apply min (map time-of some)))
  (define (first-time-at start)
    (earliest (filter (lambda (mention) (= (mention-column mention) start)) on-line)))

  (cond ((null? near) '())
        ((null? on-line) (list (earliest near)))
        ((not column) (map first-time-at columns))
        (else (list (first-time-at (or (find (lambda (start) (<= start column)) columns) (last columns)))))))
