;; Remembers each markup that LilyPond draws, to tell what a title or a header really shows. It changes no result.
;; Needs: base divert-books
;; Gives: drawn drawn-since blank? words-among largest-text

;; Pairs of a markup and its properties, newest first. The list as it was at some time serves as a mark of that time.
(define drawn '())

(add-hook! before-book (lambda _ (set! drawn '())))

(wrap! 'interpret-markup
       (lambda (interpret layout props markup)
         (set! drawn (acons markup props drawn))
         (interpret layout props markup)))

;; The pairs since the mark, in order.
(define (drawn-since mark)
  (let collect ((rest drawn) (found '()))
    (if (or (eq? rest mark) (null? rest))
        found
        (collect (cdr rest) (cons (car rest) found)))))

(define (blank? text) (string-null? (string-trim-both text)))

;; The strings in a markup, in order.
(define (strings-of-markup markup)
  (cond ((string? markup) (list markup))
        ((list? markup) (append-map strings-of-markup markup))
        (else '())))

;; Those of the pairs that are text, in the order of reading. LilyPond draws a line from its last word to its first.
(define (words-among pairs)
  (let ((unread (make-hash-table)))
    (for-each (lambda (pair) (hashq-set! unread (car pair) pair)) pairs)
    (reverse (fold (lambda (text words)
                     (let ((pair (hashq-ref unread text)))
                       (hashq-remove! unread text)
                       (if (and pair (not (blank? text))) (cons pair words) words)))
                   '()
                   (strings-of-markup (map car pairs))))))

(define (font-size-of pair) (chain-assoc-get 'font-size (cdr pair) 0))

;; The words in the largest font, as one string. It is empty unless that font is larger than `least-size`.
(define (largest-text pairs least-size)
  (let* ((words (filter (lambda (word) (> (font-size-of word) least-size)) (words-among pairs)))
         (size (apply max least-size (map font-size-of words))))
    (string-join (map car (filter (lambda (word) (= (font-size-of word) size)) words)) " ")))
