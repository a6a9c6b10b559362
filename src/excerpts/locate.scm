;; Finds the time at which what is written at a place in a source first sounds. It replaces nothing in LilyPond.

(define real-names (make-hash-table))

(define (real-name file)
  (unless (hash-ref real-names file)
    (hash-set! real-names file (if (exists? file) (slashify (canonical file)) file)))
  (hash-ref real-names file))

;; A mention is of something written in one of the files that are looked for. It answers for the lines from just after
;; the thing before it, so that a blank line or a lone dynamic is in a bar too. Unsung lyrics have no time.
(define (make-mention file first-line line column time) (vector file first-line line column time))
(define (mention-file mention) (vector-ref mention 0))
(define (mention-first-line mention) (vector-ref mention 1))
(define (mention-line mention) (vector-ref mention 2))
(define (mention-column mention) (vector-ref mention 3))
(define (mention-time mention) (vector-ref mention 4))

;; `time-of-syllable` takes an origin. The times of lyrics are promises, since they are slow to find.
(define (mentions-in music files time-of-syllable)
  (define mentions '())

  ;; Returns the file and line, for the next one in a row.
  (define (mention! origin time before)
    (let* ((place (and (ly:input-location? origin) (ly:input-both-locations origin)))
           (file (and place (real-name (car place)))))
      (and (member file files)
           (let* ((line (cadr place))
                  (follows? (and before (eq? (car before) file) (< (cdr before) line))))
             (set! mentions (cons (make-mention file (if follows? (1+ (cdr before)) line) line (caddr place) time) mentions))
             (cons file line)))))

  (define (walk music start in-lyrics?)
    (let ((before #f)
          (in-lyrics? (or in-lyrics? (eq? (name-of music) 'LyricCombineMusic))))
      (when (eq? (name-of music) 'QuoteMusic) (mention-cues! music start))
      (for-each-child
       (lambda (child time)
         (let ((origin (ly:music-property child 'origin))
               (is-leaf? (music-is-of-type? child 'event)))
           (when (or is-leaf? (not in-lyrics?))
             (set! before (mention! origin (cond (in-lyrics? (delay (time-of-syllable origin)))
                                                 ((closes-bar? child) (max 0 (- time 1/1024)))
                                                 (else time))
                                    (and (in-sequence? music) before))))
           (unless (or is-leaf? (eq? (name-of child) 'UnfoldedSpeccedMusic))
             (walk child time in-lyrics?))))
       (if (pair? (ly:music-property music 'elements)) (unfolded music) music)
       start)))

  (define (mention-cues! music start)
    (let ((quoted (ly:music-property music 'quoted-events #())))
      (for-each (lambda (step)
                  (let ((time (ly:moment-main (caar step))))
                    (when (and (<= start time) (< time (+ start (length-of music))))
                      (for-each (lambda (entry) (mention! (ly:event-property (car entry) 'origin) time #f)) (cdr step)))))
                (vector->list quoted))))

  (walk (sequence music) 0 #f)
  (reverse! mentions))

;; The first and last time of what is on a line, or of the one thing at its `column` if that is given. Else false.
(define (times-at mentions file line column)
  (define (time-of mention)
    (let ((time (mention-time mention)))
      (if (promise? time) (force time) time)))
  (let* ((near (filter (lambda (mention)
                         (and (equal? (mention-file mention) file)
                              (<= (mention-first-line mention) line (mention-line mention))
                              (time-of mention)))
                       mentions))
         (on-line (filter (lambda (mention) (= (mention-line mention) line)) near))
         (columns (sort (delete-duplicates (map mention-column on-line)) >))
         (earliest (lambda (some) (apply min (map time-of some))))
         (first-time-at (lambda (column) (earliest (filter (lambda (mention) (= (mention-column mention) column)) on-line))))
         (times (cond ((null? near) '())
                      ((null? on-line) (list (earliest near)))
                      (column (list (first-time-at (or (find (lambda (each) (<= each column)) columns) (last columns)))))
                      (else (map first-time-at columns)))))
    (and (pair? times) (cons (apply min times) (apply max times)))))
