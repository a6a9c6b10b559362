;; Names the instrument of --for in the title of a book's first page. It replaces nothing in LilyPond.
;; Needs: base
;; Gives: name-instrument!

(define (mentions? markup symbol)
  (or (eq? markup symbol) (and (pair? markup) (or (mentions? (car markup) symbol) (mentions? (cdr markup) symbol)))))

;; The header's `instrument` takes no room of its own, so a page that was full stays one page.
(define (has-free-instrument-field? paper headers)
  (and (mentions? (ly:output-def-lookup paper 'bookTitleMarkup) 'header:instrument)
       (not (ly:modules-lookup headers 'instrument #f))))

(define (title-with-instrument make-title paper headers)
  (if (has-free-instrument-field? paper headers)
      (let ((header (make-module)))
        (module-define! header 'instrument (config "caption"))
        (make-title paper (cons header headers)))
      (let ((caption (make-bold-markup (config "caption"))))
        (ly:stencil-combine-at-edge (interpret-markup paper (layout-extract-page-properties paper) caption)
                                    Y DOWN (make-title paper headers) 1))))

;; The procedures that do so already. Several books may share one paper.
(define naming-titles '())

(define (name-instrument! book default-paper)
  (let* ((paper (or (ly:book-paper book) default-paper))
         (make-title (and (ly:output-def? paper) (ly:output-def-lookup paper 'book-title))))
    (when (and (procedure? make-title) (not (memq make-title naming-titles)))
      (let ((naming (lambda (paper headers) (title-with-instrument make-title paper headers))))
        (set! naming-titles (cons naming naming-titles))
        (ly:output-def-set-variable! paper 'book-title naming)))
    (for-each (lambda (part) (name-instrument! part #f)) (ly:book-book-parts book))))
