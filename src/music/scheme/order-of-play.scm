;; Finds the order of play when a repeat is written in only some staves. LilyPond prints its signs through all of them,
;; but would unfold only those. This only reads music, and replaces nothing in LilyPond.
;; A stretch is (FROM TO), in whole notes of printed time.
;; Needs: book-contents
;; Gives: named? sounding-quote? order-of-play

(define (named? music name) (eq? (ly:music-property music 'name) name))

;; LilyPond performs cue notes too.
(define (sounding-quote? music) (and (named? music 'QuoteMusic) (vector? (ly:music-property music 'quoted-events))))

(define (signed-repeat? music) (or (named? music 'VoltaRepeatedMusic) (named? music 'SegnoRepeatedMusic)))

;; The expressions directly inside `music`, each paired with its start. None where they do not keep the score's time.
(define (timed-children music start)
  (let* ((body (ly:music-property music 'element #f))
         (children (append (if body (list body) '()) (ly:music-property music 'elements)))
         (advances? (or (music-is-of-type? music 'sequential-music) (signed-repeat? music))))
    (if (memq (ly:music-property music 'name) '(GraceMusic LyricCombineMusic UnfoldedSpeccedMusic))
        '()
        (map-in-order (lambda (child)
                        (let ((time start))
                          (if advances? (set! start (+ start (length-of child))))
                          (cons child time)))
                      children))))

;; The stretches that one pass leaves out: the other alternatives, and what follows its \fine.
(define (left-out repeat start pass)
  (let search ((music repeat) (time start))
    (define (gaps-of child from)
      (let ((is-volta? (named? child 'VoltaSpeccedMusic))
            (is-for-pass? (memv pass (ly:music-property child 'volta-numbers))))
        (cond ((signed-repeat? child) '())
              ((named? child 'FineEvent) (list (list from (+ start (length-of repeat)))))
              ((or (not is-volta?) is-for-pass?) (search child from))
              ((or (eq? music repeat) (named? music 'SequentialAlternativeMusic))
               (list (list from (+ from (length-of child)))))
              (else '()))))
    (append-map (lambda (entry) (gaps-of (car entry) (cdr entry))) (timed-children music time))))

(define (stretches-between from to gaps)
  (cond ((>= from to) '())
        ((null? gaps) (list (list from to)))
        (else (append (stretches-between from (caar gaps) '())
                      (stretches-between (max from (cadar gaps)) to (cdr gaps))))))

;; A repeat is described as (NAME START END STRETCH ...), which is equal in all staves that have it.
(define (describe-repeat repeat start)
  (let ((end (+ start (length-of repeat))))
    (define (stretches-of pass)
      (stretches-between start end (sort (left-out repeat start pass) (lambda (one other) (< (car one) (car other))))))
    (cons* (ly:music-property repeat 'name) start end
           (append-map stretches-of (iota (ly:music-property repeat 'repeat-count) 1)))))

(define repeat-start cadr)
(define repeat-end caddr)
(define repeat-stretches cdddr)

;; Two staves may write the same signs differently, as when only one has the alternatives.
(define (same-signs? one other)
  (and (eq? (car one) (car other)) (equal? (car (repeat-stretches one)) (car (repeat-stretches other)))))

(define (audible? music)
  (or (music-is-of-type? music 'note-event) (named? music 'TempoChangeEvent) (sounding-quote? music)))

;; Calls `visit` with the end of each audible expression, and the repeats that lead to it or hold it. Returns all repeats.
(define (follow-repeats visit music)
  (let follow ((music music) (start 0) (before '()))
    (let ((repeats (if (signed-repeat? music) (cons (describe-repeat music start) before) before))
          (is-parallel? (music-is-of-type? music 'simultaneous-music)))
      (if (audible? music) (visit (+ start (length-of music)) repeats))
      (fold (lambda (entry so-far)
              (if is-parallel?
                  (lset-union equal? so-far (follow (car entry) (cdr entry) repeats))
                  (follow (car entry) (cdr entry) so-far)))
            repeats
            (timed-children music start)))))

(define (outer-first? one other)
  (if (= (repeat-start one) (repeat-start other))
      (or (> (repeat-end one) (repeat-end other))
          (and (= (repeat-end one) (repeat-end other))
               (eq? (car one) 'SegnoRepeatedMusic)
               (not (eq? (car other) 'SegnoRepeatedMusic))))
      (< (repeat-start one) (repeat-start other))))

(define (repeats-within from to repeats)
  (filter (lambda (repeat) (<= from (repeat-start repeat) (repeat-end repeat) to)) repeats))

;; `repeats` are sorted with the outer ones first.
(define (stretches-through from to repeats)
  (let ((inside (repeats-within from to repeats)))
    (if (null? inside)
        (stretches-between from to '())
        (let* ((repeat (car inside))
               (others (remove (lambda (other) (same-signs? repeat other)) inside)))
          (append (stretches-between from (repeat-start repeat) '())
                  (append-map (lambda (stretch) (stretches-through (car stretch) (cadr stretch) others))
                              (repeat-stretches repeat))
                  (stretches-through (repeat-end repeat) to others))))))

(define (join-stretches stretches)
  (fold-right (lambda (stretch later)
                (if (and (pair? later) (= (cadr stretch) (caar later)))
                    (cons (list (car stretch) (cadar later)) (cdr later))
                    (cons stretch later)))
              '()
              stretches))

;; The stretches between `from` and `to`, as they are played. False if unfolding keeps all staves together.
(define (order-of-play music from to)
  (let* ((sounds '())
         (written (follow-repeats (lambda (end repeats) (set! sounds (acons end repeats sounds))) music))
         (repeats (filter (lambda (repeat) (pair? (repeat-stretches repeat))) (repeats-within from to written))))
    (define (misses? sound repeat) (and (< (repeat-start repeat) (car sound)) (not (member repeat (cdr sound)))))
    (and (any (lambda (repeat) (any (lambda (sound) (misses? sound repeat)) sounds)) repeats)
         (join-stretches (stretches-through from to (stable-sort (reverse repeats) outer-first?))))))
