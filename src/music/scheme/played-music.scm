;; Makes the music that is performed from the music that is printed. It works on copies, and replaces nothing in LilyPond.
;; Times are exact numbers of whole notes from the start of the movement. A grace note has the time of its main note.
;; Needs: book-contents
;; Gives: named? signed-repeat? walk-in-time printed-copy straight-music!

(define (named? music . names) (memq (ly:music-property music 'name) names))

(define (signed-repeat? music) (named? music 'VoltaRepeatedMusic 'SegnoRepeatedMusic))

;; Calls `visit` with each expression, the time at which it starts, and the expressions around it from the inside out.
;; Lyrics take their times from a voice, and \unfolded music is not printed, so both are passed over.
(define (walk-in-time visit music)
  (let walk ((music music) (start 0) (scale 1) (around '()))
    (let* ((body (ly:music-property music 'element #f))
           (elements (ly:music-property music 'elements))
           (advances? (or (music-is-of-type? music 'sequential-music) (music-is-of-type? music 'repeated-music)))
           (inner-scale (cond ((named? music 'GraceMusic) 0)
                              ;; The notes of a tremolo are printed once, spread over its whole length.
                              ((named? music 'TremoloRepeatedMusic) (* scale (ly:music-property music 'repeat-count)))
                              (else scale))))
      (visit music start around)
      (if (not (named? music 'LyricCombineMusic 'UnfoldedSpeccedMusic))
          (fold (lambda (child time)
                  (walk child time inner-scale (cons music around))
                  (if advances? (+ time (* inner-scale (length-of child))) time))
                start
                (append (if body (list body) '()) elements (ly:music-property music 'articulations)))))))

;; LilyPond stops with "Moment is not increasing" if music is longer than its cached length.
(define (forget-length! music)
  (if (procedure? (ly:music-property music 'length-callback)) (ly:music-set-property! music 'length '()))
  music)

;; \partCombine sends notes to other voices, even a silent one. Without those changes, each part keeps its own voice.
(define (uncombine! music)
  (if (memq '$partCombine (ly:music-property music 'tags))
      (ly:music-set-property! music 'elements (last-pair (ly:music-property music 'elements))))
  music)

(define (write-out-repeat repeat)
  (let ((unfolded (make-music 'UnfoldedRepeatedMusic repeat)))
    (make-sequential-music (map ly:music-deep-copy ((ly:music-property unfolded 'elements-callback) unfolded)))))

;; The music as it is printed: each copy that \repeat unfold makes has a time of its own.
(define (printed-copy music)
  (music-map (lambda (each)
               (if (named? each 'UnfoldedRepeatedMusic) (write-out-repeat each) (uncombine! (forget-length! each))))
             (ly:music-deep-copy music)))

(set-object-property! 'mkly-moment 'music-type? number?)

;; Changes a printed copy, so that percent repeats and tremolos sound. Each of their notes has its printed time as
;; `mkly-moment`. All other repeats are performed once, straight through: ../order/ then follows their signs.
(define (straight-music! printed)
  (define (shorthand? music) (named? music 'PercentRepeatedMusic 'TremoloRepeatedMusic))
  (walk-in-time (lambda (music start around)
                  (if (and (music-is-of-type? music 'note-event) (any shorthand? around))
                      (ly:music-set-property! music 'mkly-moment start)))
                printed)
  (music-map (lambda (music)
               (cond ((shorthand? music) (write-out-repeat music))
                     ;; perform.scm needs the balance to mark its tracks.
                     ((eq? (ly:music-property music 'symbol) 'midiBalance) (make-music 'Music))
                     (else music)))
             printed))
