;; Removes the notes outside a passage. It replaces nothing in LilyPond.
;; Every expression keeps its length, so repeats, cues and combined parts stay in step. LilyPond crashes on a note that
;; begins at the end of a score or outlasts it, and is slow to skip the notes before the start.
;; Needs: book-contents timeline
;; Gives: thin

;; The passage is from `from` to `to`. Notes that end by `needed-from` become spacers, and other music before it stays.
;; `on-crossing` is called for each note that sounds across a cut.
(define (thin music needed-from from to on-crossing)
  (define (walk music start)
    (let ((name (name-of music))
          (end (+ start (length-of music))))
      (cond ((>= start to) (in-place-of music (closing-bar music start)))
            ((unwanted? music start) (sequence))
            ((eq? name 'GraceMusic) music)
            ((eq? name 'LyricCombineMusic) (if (inf? needed-from) (sequence) music))
            ((and (note-like? music) (< start end)) (cut-note music start end))
            ((eq? name 'EventChord)
             (with-children music (remove (lambda (event) (unwanted? event start)) (children music))))
            ;; LilyPond would keep the last repeat sign that it skips, and print it at the start.
            ((and (eq? name 'PercentRepeatedMusic) (<= end from)) (in-place-of music (walk (body-of music) start)))
            ((<= end to) (walk-children music start))
            ((eq? name 'SkipMusic) (in-place-of music (silence (- to start))))
            ((eq? name 'PercentRepeatedMusic) (in-place-of music (fewer-repeats music start)))
            ;; These must come to their end, or they would go on quoting, or crash LilyPond later.
            ((memq name '(QuoteMusic TimeScaledMusic VoltaSpeccedMusic))
             (in-place-of music (copy-with (walk-children music start) 'length (ly:make-moment (- to start)))))
            (else (walk-children music start)))))

  (define (unwanted? music start)
    (case (name-of music)
      ;; LilyPond would keep the first tempo that it skips, too.
      ((BarCheck BarCheckEvent TempoChangeEvent) (< start from))
      ((PageBreakEvent) #t)
      ((PropertySet) (eq? (ly:music-property music 'symbol) 'skipTypesetting))
      (else #f)))

  (define (closing-bar music start)
    (cond ((> start to) (sequence))
          ((closes-bar? music) music)
          ((and (eq? (name-of music) 'SequentialMusic) (zero? (length-of music)))
           (make-sequential-music (map (lambda (child) (closing-bar child start)) (children music))))
          (else (sequence))))

  (define (cut-note music start end)
    (define is-bar-rest? (music-is-of-type? music 'multi-measure-rest))
    (when (and (or (< start from end) (< start to end)) (not is-bar-rest?) (not (eq? (name-of music) 'SkipEvent)))
      (on-crossing))
    (cond ((<= end needed-from) (spacer (- end start)))
          ;; A tremolo that is skipped would never end.
          ((and (< start from) (eq? (name-of music) 'TremoloRepeatedMusic))
           (walk (make-sequential-music (remove (music-type-predicate 'tremolo-span-event) (written-out music))) start))
          ;; A rest of many bars must begin again where LilyPond starts to engrave.
          ((and (< start from end) is-bar-rest?)
           (sequence (spacer (- from start)) (cut-note (shortened music (- end from)) from end)))
          ((> end to) (in-place-of music (shortened music (- to start))))
          (else music)))

  (define (fewer-repeats music start)
    (let ((count (ceiling (/ (- to start) (length-of (body-of music))))))
      (if (= count 1)
          (walk (body-of music) start)
          (copy-with (walk-children music start) 'repeat-count count 'length '()))))

  (define (walk-children folded start)
    (define music (unfolded folded))
    (define walked '())
    (define (walk-child! child time) (set! walked (cons (walk child time) walked)))
    (cond ((eq? (name-of music) 'SequentialMusic) (copy-with music 'elements (walk-sequence (children music) start)))
          ((null? (children music)) music)
          (else (for-each-child walk-child! music start)
                (without-ambitus (with-children music (reverse! walked))))))

  ;; One spacer replaces each run of dropped notes, and one skip replaces everything after the passage.
  (define (walk-sequence elements start)
    (let loop ((elements elements) (time start) (dropped 0) (done '()))
      (if (null? elements)
          (reverse! (with-spacer dropped done))
          (let* ((next (car elements))
                 (length (length-of next))
                 (end (+ time length)))
            (cond ((> time to) (reverse! (cons (silence (apply + (map length-of elements))) done)))
                  ((or (and (<= end needed-from) (< time end) (note-like? next)) (unwanted? next time))
                   (loop (cdr elements) end (+ dropped length) done))
                  (else (loop (cdr elements) end 0 (cons (walk next time) (with-spacer dropped done)))))))))

  (walk music 0))

(define (with-spacer length reversed-elements)
  (if (zero? length) reversed-elements (cons (spacer length) reversed-elements)))

;; The ambitus of a few bars would mislead, and LilyPond crashes on the ambitus of a staff that it has only skipped.
(define (without-ambitus copy)
  (when (ly:music-property copy 'create-new #f)
    (ly:music-set-property! copy 'property-operations
                            (append (ly:music-property copy 'property-operations) '((remove Ambitus_engraver)))))
  copy)

;; Pads `shorter` to the length of `music`. An alternative keeps its numbers.
(define (in-place-of music shorter)
  (let ((rest (- (length-of music) (length-of shorter))))
    (make-music 'SequentialMusic
                'elements (if (zero? rest) (list shorter) (list shorter (silence rest)))
                'volta-numbers (ly:music-property music 'volta-numbers))))

;; A copy that is scaled down to `length`. The notes look the same.
(define (shortened music length)
  (let ((copy (ly:music-deep-copy music)))
    (music-map (lambda (each) (ly:music-set-property! each 'length '()) each) copy)
    (ly:music-compress copy (ly:make-moment (/ length (length-of music))))))
