;; Finds the printed scores in a book, and adds engravers to a layout. It replaces nothing in LilyPond.
;; Needs: compatibility
;; Gives: stored-music length-of printed-scores change-contexts!

;; The original ly:score-music. Unlike the wrapper in defer.scm, it never starts preprocessing.
(define stored-music ly:score-music)

(define (layout-of score default-layout)
  (let ((definitions (ly:score-output-defs score)))
    (if (null? definitions) default-layout (find layout? definitions))))

(define (length-of music)
  ;; \lyricsto has an infinite length, which counts as 0 here.
  (let ((length (ly:music-length music)))
    (if (zero? (ly:moment-main-denominator length))
        0
        (/ (ly:moment-main-numerator length) (ly:moment-main-denominator length)))))

;; Music that Scheme has filled in may have an outdated length of 0, until it is preprocessed.
(define (has-music? score)
  (or (positive? (length-of (stored-music score)))
      (positive? (length-of (ly:score-music score)))))

;; Each printed score in order, as a list of the score, the book part that it is in, and its layout.
(define (printed-scores book outer-layout)
  (let ((default-layout (or (own-layout book) outer-layout)))
    (append (append-map (lambda (part) (printed-scores part default-layout)) (reverse (ly:book-book-parts book)))
            (filter-map (lambda (score)
                          (let ((layout (and (ly:score? score) (layout-of score default-layout))))
                            (and layout (has-music? score) (list score book layout))))
                        (reverse (ly:book-scores book))))))

;; Changes every context definition with this name or alias. `changes` are as in a \with block.
(define (change-contexts! layout name . changes)
  (for-each (lambda (entry)
              (ly:output-def-set-variable! layout (car entry)
                                           (ly:context-def-modify (cdr entry) (ly:make-context-mod changes))))
            (ly:output-find-context-def layout name)))
