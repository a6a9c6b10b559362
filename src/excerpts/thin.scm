;; Takes the notes out of music outside a passage. It replaces nothing in LilyPond.
;; Every part keeps its length, so repeats, cues and combined parts stay in step. LilyPond crashes on a note that
;; begins at the end of a score or outlasts it, and is slow to skip notes before the start.

;; The passage is from `from` to `to`. Notes that end by `needed-from` become spacers, and all else before it stays.
(define (thin music needed-from from to)
  (define (walk music start)
    (let* ((length (length-of music))
           (end (+ start length)))
      (cond ((>= start to) (in-place-of music (closing-bar music start)))
            ((unwanted? music start) (sequence))
            ((eq? (name-of music) 'GraceMusic) music)
            ((eq? (name-of music) 'LyricCombineMusic) (if (inf? needed-from) (sequence) music))
            ((note-like? music) (cut-note music start end))
            ((<= end to) (walk-children music start))
            ((eq? (name-of music) 'SkipMusic) (in-place-of music (silence (- to start))))
            ((eq? (name-of music) 'PercentRepeatedMusic) (in-place-of music (fewer-repeats music start)))
            ;; These must come to their end, or they would go on quoting, or crash LilyPond later.
            ((memq (name-of music) '(QuoteMusic TimeScaledMusic VoltaSpeccedMusic))
             (in-place-of music (copy-with (walk-children music start) 'length (ly:make-moment (- to start)))))
            (else (walk-children music start)))))

  ;; LilyPond would keep the first tempo that it skips, and print it at the start.
  (define (unwanted? music start)
    (or (and (< start from) (memq (name-of music) '(BarCheck BarCheckEvent TempoChangeEvent)))
        (eq? (ly:music-property music 'symbol) 'skipTypesetting)))

  ;; Of all that stands at the very end, only a bar line and a bar check belong to the last bar.
  (define (closing-bar music start)
    (cond ((> start to) (sequence))
          ((closes-bar? music) music)
          ((and (eq? (name-of music) 'SequentialMusic) (zero? (length-of music)))
           (make-sequential-music (map (lambda (child) (closing-bar child start)) (children music))))
          (else (sequence))))

  (define (spare? music end)
    (and (<= end needed-from) (note-like? music) (positive? (length-of music))))

  (define (cut-note music start end)
    (cond ((= start end) (if (ly:music-property music 'page-marker #f) (without-page-break music) music))
          ((<= end needed-from) (spacer (- end start)))
          ;; A tremolo that is skipped would never end.
          ((and (< start from) (eq? (name-of music) 'TremoloRepeatedMusic))
           (walk (make-sequential-music (remove (music-type-predicate 'tremolo-span-event) (written-out music))) start))
          ;; A rest of many bars must begin again where LilyPond starts to engrave.
          ((and (< start from end) (music-is-of-type? music 'multi-measure-rest))
           (sequence (spacer (- from start)) (cut-note (shortened music (- end from)) from end)))
          ((> end to) (in-place-of music (shortened music (- to start))))
          (else music)))

  (define (fewer-repeats music start)
    (let ((count (ceiling (/ (- to start) (length-of (ly:music-property music 'element))))))
      (if (= count 1)
          (walk (ly:music-property music 'element) start)
          (copy-with (walk-children music start) 'repeat-count count 'length '()))))

  (define (walk-children music start)
    (let* ((music (unfolded music))
           (element (ly:music-property music 'element))
           (elements (ly:music-property music 'elements))
           (has-element? (ly:music? element)))
      (if (or has-element? (pair? elements))
          (copy-with music
                     'element (if has-element? (walk element start) '())
                     'elements (cond ((eq? (name-of music) 'SequentialMusic) (walk-sequence elements start))
                                     ((in-sequence? music) (walk-alternatives elements (if has-element? (+ start (length-of element)) start)))
                                     (else (map (lambda (each) (walk each start)) elements))))
          music)))

  (define (walk-alternatives elements start)
    (if (null? elements)
        '()
        (cons (walk (car elements) start) (walk-alternatives (cdr elements) (+ start (length-of (car elements)))))))

  ;; One spacer stands for a whole row of spare notes, and one silence for all after the end.
  (define (walk-sequence elements start)
    (let loop ((elements elements) (time start) (spared 0) (done '()))
      (define (with-spacer) (if (zero? spared) done (cons (spacer spared) done)))
      (if (null? elements)
          (reverse! (with-spacer))
          (let* ((next (car elements))
                 (length (length-of next))
                 (end (+ time length)))
            (cond ((> time to) (reverse! (cons (silence (apply + (map length-of elements))) done)))
                  ((or (spare? next end) (unwanted? next time)) (loop (cdr elements) end (+ spared length) done))
                  (else (loop (cdr elements) end 0 (cons (walk next time) (with-spacer)))))))))

  (walk music 0))

(define (without-page-break music)
  (copy-with music 'elements (remove (lambda (event) (music-is-of-type? event 'page-break-event)) (children music))))

;; Pads `shorter` to the length of `music`. An alternative keeps its numbers.
(define (in-place-of music shorter)
  (let ((rest (- (length-of music) (length-of shorter))))
    (make-music 'SequentialMusic
                'elements (if (zero? rest) (list shorter) (list shorter (silence rest)))
                'volta-numbers (ly:music-property music 'volta-numbers))))

;; The notes look the same, and are over sooner.
(define (shortened music length)
  (let ((copy (ly:music-deep-copy music)))
    (music-map (lambda (each) (ly:music-set-property! each 'length '()) each) copy)
    (ly:music-compress copy (ly:make-moment (/ length (length-of music))))))
