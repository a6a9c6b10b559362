;; Makes the music that is played from the music that is printed. It works on a copy, and replaces nothing in LilyPond.
;; Times are exact numbers of whole notes from the start of the movement. A grace note has the time of its main note.
;; Needs: book-contents order-of-play
;; Gives: played-music

(set-object-property! 'mkly-moment 'music-type? number?)

;; Calls `visit` with each expression and the time at which it starts.
(define (walk-in-time visit music)
  (let walk ((music music) (start 0) (scale 1))
    (let* ((body (ly:music-property music 'element #f))
           (elements (ly:music-property music 'elements))
           (advances? (or (music-is-of-type? music 'sequential-music) (music-is-of-type? music 'repeated-music)))
           (inner-scale (cond ((named? music 'GraceMusic) 0)
                              ;; The notes of a tremolo are printed once, spread over its whole length.
                              ((named? music 'TremoloRepeatedMusic) (* scale (ly:music-property music 'repeat-count)))
                              (else scale))))
      (visit music start)
      (fold (lambda (child time)
              (walk child time inner-scale)
              (if advances? (+ time (* inner-scale (length-of child))) time))
            start
            (if body (cons body elements) elements)))))

;; LilyPond stops with "Moment is not increasing" if music is longer than its cached length.
(define (forget-length! music)
  (if (procedure? (ly:music-property music 'length-callback)) (ly:music-set-property! music 'length '()))
  music)

;; \partCombine sends notes to other voices, even a silent one, at fixed times that would be wrong after a repeat.
;; Without those changes both parts sound throughout, and LilyPond merges their unisons.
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

;; A quote takes the notes of its own time, so after a repeat the quoted music must be delayed by as much as it is.
(define (delay-quote! music start)
  (let* ((printed-start (ly:music-property music 'mkly-moment))
         (printed-end (+ printed-start (length-of music)))
         (lateness (ly:make-moment (- start printed-start))))
    (define (with-moment event moment)
      (let ((copy (ly:event-deep-copy event)))
        (ly:event-set-property! copy 'mkly-moment moment)
        copy))
    ;; An entry is ((MOMENT . TRANSPOSITION) (EVENT . #t) ...).
    (define (delayed entry)
      (let ((moment (ly:moment-main (caar entry))))
        (cons (cons (ly:moment-add (caar entry) lateness) (cdar entry))
              (if (<= printed-start moment printed-end)
                  (map (lambda (item) (cons (with-moment (car item) moment) (cdr item))) (cdr entry))
                  '()))))
    (ly:music-set-property! music 'quoted-events
                            (list->vector (map delayed (vector->list (ly:music-property music 'quoted-events)))))))

;; Returns the music to perform, the time at which `to` now comes, and an order of play or false. With an order, the
;; performance is to be spliced. Without one, the repeats are written out. Each note has its printed time as
;; `mkly-moment`. For an excerpt, `from` and `to` are its ends, and a repeat that they cut is played straight through.
;; Otherwise they are 0 and false.
(define (played-music music from to)
  (let* ((printed (printed-copy music))
         (printed-length (length-of printed))
         (order (order-of-play printed from (or to printed-length)))
         (repeats (make-hash-table))
         (has-quotes? #f))
    (define (is-repeated? repeat start)
      (or (named? repeat 'PercentRepeatedMusic)
          (named? repeat 'TremoloRepeatedMusic)
          (and (not order) (>= start from) (or (not to) (<= (+ start (length-of repeat)) to)))))
    (define (survey! each start)
      (cond ((music-is-of-type? each 'note-event) (ly:music-set-property! each 'mkly-moment start))
            ((music-is-of-type? each 'repeated-music) (hashq-set! repeats each (is-repeated? each start)))
            ((sounding-quote? each) (ly:music-set-property! each 'mkly-moment start) (set! has-quotes? #t))))
    (walk-in-time survey! printed)
    (let ((played (music-map (lambda (each) (if (hashq-ref repeats each) (write-out-repeat each) each)) printed)))
      (if has-quotes?
          (walk-in-time (lambda (each start) (if (sounding-quote? each) (delay-quote! each start))) played))
      (list played (and to (+ to (- (length-of played) printed-length))) order))))
