;; Reports each book's headers and bookmarks, once it is engraved. It replaces nothing in LilyPond.
;; Needs: base compatibility divert-books page-numbers papers plain-text

(define (emit-header! level header paper)
  (if (module? header)
      (apply emit! "header" book-count level
             (map (lambda (field) (plain-text (module-ref header field #f) paper (list header)))
                  '(pdftitle title piece composer instrument subtitle)))))

(define (is-printed? score)
  (and (ly:score? score)
       (or (null? (ly:score-output-defs score)) (any layout? (ly:score-output-defs score)))))

(define (emit-headers! book paper)
  (emit-header! "book" (if (module? (ly:book-header book)) (ly:book-header book) (ly:parser-lookup '$defaultheader)) paper)
  (for-each (lambda (part)
              (if (not (eq? part book)) (emit-header! "part" (ly:book-header part) paper))
              (for-each (lambda (score) (emit-header! "score" (ly:score-header score) paper))
                        (filter is-printed? (reverse (ly:book-scores part)))))
            (with-parts book)))

;; LilyPond makes a bookmark of each item in a \table-of-contents.
(define (emit-bookmarks! paper)
  (define (page-of label)
    (let ((printed (assoc-get label (ly:output-def-lookup paper 'label-page-table '()))))
      (or (assoc-get label (ly:output-def-lookup paper 'label-absolute-page-table '()))
          (and (number? printed) (1+ (- printed (ly:output-def-lookup paper 'first-page-number 1)))))))
  (for-each (lambda (item)
              (if (page-of (car item))
                  (emit! "bookmark" book-count (assoc-get 'level (cdr item) 0) (page-of (car item))
                         (plain-text (assoc-get 'text (cdr item)) paper '()))))
            (ly:output-def-lookup paper 'label-alist-table '())))

(define current-book #f)

(add-hook! before-book (lambda (book default-paper layout) (set! current-book book)))

;; The paper of a page is a copy that has fonts and the pages of the labels.
(define (report-titles! given-paper)
  (if (pair? finished-pages)
      (let ((paper (paper-of-page (car finished-pages))))
        (emit-headers! current-book paper)
        (if (ly:get-option 'outline-bookmarks) (emit-bookmarks! paper)))
      (emit-headers! current-book given-paper)))

;; This runs last, since it may draw a title, and that would pass for a page reference.
(add-hook! after-book report-titles! #t)
