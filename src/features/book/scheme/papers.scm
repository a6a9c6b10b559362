;; Changes the papers of a book for a while. It replaces nothing in LilyPond.
;; Needs: divert-books
;; Gives: with-parts paper-of-page with-paper-changes wrap-in-papers!

;; A book and its book parts, in order.
(define (with-parts book)
  (cons book (append-map with-parts (reverse (ly:book-book-parts book)))))

(define (paper-of-page page)
  (ly:paper-book-paper (ly:prob-property page 'paper-book)))

;; Sets the variables in `changes`, an alist. Returns the changes that undo it.
(define (change-paper! paper changes)
  (map (lambda (change)
         (let ((before (ly:output-def-lookup paper (car change))))
           (ly:output-def-set-variable! paper (car change) (cdr change))
           (cons (car change) before)))
       changes))

(define (with-paper-changes paper changes thunk)
  (let* ((undoing (change-paper! paper changes))
         (answer (thunk)))
    (change-paper! paper undoing)
    answer))

;; Pairs of a paper and the changes that undo the wrapping.
(define wrapped-papers '())

;; Wraps a procedure of each of the book's papers, as `wrap!` does, until the book is engraved.
(define (wrap-in-papers! book default-paper name wrapper)
  (let ((papers (cons (if (ly:output-def? (ly:book-paper book)) (ly:book-paper book) default-paper)
                      (filter ly:output-def? (map ly:book-paper (cdr (with-parts book)))))))
    ;; A part may inherit the procedure from its book, so all are looked up before any is wrapped.
    (for-each (lambda (paper original)
                (if (procedure? original)
                    (let* ((wrapped (lambda arguments (apply wrapper original arguments)))
                           (undoing (change-paper! paper (list (cons name wrapped)))))
                      (set! wrapped-papers (acons paper undoing wrapped-papers)))))
              papers
              (map (lambda (paper) (ly:output-def-lookup paper name)) papers))))

(add-hook! after-book
           (lambda (paper)
             (for-each (lambda (entry) (change-paper! (car entry) (cdr entry))) wrapped-papers)
             (set! wrapped-papers '())))
