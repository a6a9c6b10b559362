;; Gives a score a title on its first page, if it shows none. It wraps the paper's own procedures for titles, and so
;; learns what they draw without drawing anything twice.
;; Needs: base divert-books drawn-text papers plain-text

;; The headers of the book or book part that is being laid out, and whether they print anything.
(define outer-headers '())
(define has-outer-title-block? #f)
;; Marks: of the end of the book's title block, and of the last score's title or else the start of the book's.
(define after-title-block #f)
(define after-last-title #f)
(define is-first-score? #t)

(define (note-book-title make paper headers)
  (if (not after-last-title) (set! after-last-title drawn))
  (let ((stencil (make paper headers)))
    (set! outer-headers headers)
    (set! has-outer-title-block? (and (ly:stencil? stencil) (not (ly:stencil-empty? stencil Y))))
    (if (not after-title-block) (set! after-title-block drawn))
    stencil))

;; False if the field is missing or blank.
(define (field-of headers name)
  (let ((value (ly:modules-lookup headers name #f)))
    (and (markup? value) (not (and (string? value) (blank? value))) value)))

(define (squeezed text)
  (string-downcase (string-concatenate (string-tokenize text))))

;; A markup of the score's own may draw the title from a variable, or letter by letter.
(define (is-shown? title paper)
  (let ((pairs (drawn-since after-last-title)))
    (or (assoc title pairs)
        (let ((text (squeezed (plain-text title paper '())))
              (shown (squeezed (string-concatenate (map car (words-among pairs))))))
          (and (not (string-null? text)) (string-contains shown text))))))

(define (is-in-page-header? title paper)
  (let ((header (ly:output-def-lookup paper 'oddHeaderMarkup))
        (props `((header:title . ,title) (page:page-number . ,(ly:output-def-lookup paper 'first-page-number 1)))))
    (and (markup? header)
         (false-if-exception (interpret-markup paper (cons props (layout-extract-page-properties paper)) header))
         (is-shown? title paper))))

;; The heading is as large as LilyPond's own title.
(define (with-heading title stencil paper)
  (let ((heading (make-fill-line-markup (list (make-bold-markup (make-fontsize-markup 4 title))))))
    (ly:stencil-combine-at-edge (interpret-markup paper (layout-extract-page-properties paper) heading)
                                Y DOWN stencil 1)))

(define (showing title stencil paper)
  (if (or (is-shown? title paper) (and is-first-score? (is-in-page-header? title paper)))
      stencil
      (with-heading title stencil paper)))

;; What the book's own title block has printed is not printed again.
(define (with-all-headers make paper headers own-headers)
  (with-paper-changes paper '((print-all-headers . #t))
                      (lambda () (make paper (if has-outer-title-block? own-headers headers)))))

;; The large text of the markups before the first score. A table of contents has such text too, and is no title.
(define (heading-among pairs paper)
  (if (assoc (ly:output-def-lookup paper 'tocTitleMarkup) pairs) "" (largest-text pairs 0)))

;; As fileNameOf in sources.ts gives it for the contents.
(define (file-name)
  (if (string-prefix? (config "outputName") book-name)
      (string-append (config "scoreName") (substring book-name (string-length (config "outputName"))))
      (basename book-name)))

(define (titled make paper headers)
  (let* ((leading (if is-first-score? (drawn-since after-title-block) '()))
         (stencil (make paper headers))
         (own-headers (remove (lambda (header) (memq header outer-headers)) headers))
         (outer-title (field-of outer-headers 'title))
         (own-title (field-of own-headers 'title))
         (piece (field-of headers 'piece)))
    (cond (outer-title (if is-first-score? (showing outer-title stencil paper) stencil))
          (own-title (if (is-shown? own-title paper)
                         stencil
                         (showing own-title (with-all-headers make paper headers own-headers) paper)))
          ((not is-first-score?) stencil)
          (piece (showing piece stencil paper))
          ((not (blank? (heading-among leading paper)))
           (emit! "heading" book-count (plain-text (heading-among leading paper) paper '()))
           stencil)
          (else (showing (or (field-of headers 'pdftitle) (file-name)) stencil paper)))))

(define (score-title-with-name make paper headers)
  (let ((stencil (titled make paper headers)))
    (set! is-first-score? #f)
    (set! after-last-title drawn)
    stencil))

;; A cover or a preface has no `scoreName`, and gets no title.
(add-hook! before-book
           (lambda (book default-paper layout)
             (set! outer-headers '())
             (set! after-title-block #f)
             (set! after-last-title #f)
             (set! is-first-score? #t)
             (if (config "scoreName")
                 (begin (wrap-in-papers! book default-paper 'book-title note-book-title)
                        (wrap-in-papers! book default-paper 'score-title score-title-with-name)))))
