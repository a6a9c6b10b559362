;; Hides a score's page numbers and LilyPond's tagline, and reports what else on its pages depends on their numbers.
;; For such a score, mkly asks again with `firstPages`, and the pages are then drawn for their places in the book.
;; LilyPond still breaks the music by its own numbers, and keeps the room for what is hidden, so no break moves.
;; Needs: base compatibility divert-books drawn-text papers
;; Gives: finished-pages

(define default-tagline #f)

(add-hook! on-score
           (lambda () (set! default-tagline (ly:output-def-lookup (ly:parser-lookup '$defaultpaper) 'tagline))))

;; This \book's finished pages, newest first.
(define finished-pages '())

;; The bound book's number for this \book's first page, or false if it is not known yet.
(define (first-bound-page)
  (and=> (assv book-count (or (config "firstPages") '())) cadr))

;;; Headers and footers

;; LilyPond 2.22 gives the paper and the number, and later ones give the page.
(define (paper-and-number arguments)
  (if (ly:output-def? (car arguments))
      (cons (car arguments) (caddr arguments))
      (cons (paper-of-page (car arguments)) (ly:prob-property (car arguments) 'page-number))))

;; A header is made before any page of its book part is finished.
(define (bound-number paper own-number)
  (if (first-bound-page)
      (+ (first-bound-page) (length finished-pages) (- own-number (ly:output-def-lookup paper 'first-page-number 1)))
      own-number))

;; A header of the score's own may print the number in spite of print-page-number. It then gets `number`.
(define (changes-for-headers paper number)
  (define (with-number name)
    (let ((markup (ly:output-def-lookup paper name)))
      (and (markup? markup) (cons name (make-override-markup (cons 'page:page-number-string number) markup)))))
  (append '((print-page-number . #f))
          (if (equal? (ly:output-def-lookup paper 'tagline) default-tagline) '((tagline . #f)) '())
          (filter-map with-number '(oddHeaderMarkup evenHeaderMarkup oddFooterMarkup evenFooterMarkup))))

(define (header-without-number make . arguments)
  (let* ((paper (car (paper-and-number arguments)))
         (number (number->string (bound-number paper (cdr (paper-and-number arguments)))))
         (alone (apply make arguments))
         (mark drawn)
         (bound (with-paper-changes paper (changes-for-headers paper number) (lambda () (apply make arguments)))))
    (if (assq number (drawn-since mark)) (emit! "shows-numbers" book-count))
    (if (and (ly:stencil? alone) (ly:stencil? bound) (not (ly:stencil-empty? alone)))
        (ly:make-stencil (if (null? (ly:stencil-expr bound)) "" (ly:stencil-expr bound))
                         (ly:stencil-extent alone X)
                         (ly:stencil-extent alone Y))
        alone)))

;;; Page references

;; The entries of LilyPond's table of labels that have the bound book's numbers already.
(define renumbered-labels '())

(define (renumber-labels! paper own-number number)
  (for-each (lambda (entry)
              (if (and (eqv? (cdr entry) own-number) (not (memq entry renumbered-labels)))
                  (let ((text (assq (car entry) (ly:output-def-lookup paper 'label-page-string-table '()))))
                    (set! renumbered-labels (cons entry renumbered-labels))
                    (set-cdr! entry number)
                    (if text (set-cdr! text (number->string number))))))
            (ly:output-def-lookup paper 'label-page-table '()))
  (ly:output-def-set-variable! paper 'page-number-type 'arabic))

(define (top-paper paper)
  (let ((parent (ly:output-def-parent paper)))
    (if (ly:output-def? parent) (top-paper parent) paper)))

;; A link to a label counts from first-page-number. Headers need the score's own, so it changes only once the pages
;; are being written.
(define (with-bound-first-number stencil paper)
  (let ((change (delay (begin (ly:output-def-set-variable! (top-paper paper) 'first-page-number (first-bound-page)) ""))))
    (ly:make-stencil `(combine-stencil (delay-stencil-evaluation ,change) ,(ly:stencil-expr stencil))
                     (ly:stencil-extent stencil X)
                     (ly:stencil-extent stencil Y))))

;; A mark of when the last page was finished. Only a page reference is drawn later than that.
(define after-last-page '())

(define (report-references! paper)
  (if (and (pair? finished-pages)
           (pair? (ly:output-def-lookup (paper-of-page (car finished-pages)) 'label-page-table '()))
           (pair? (drawn-since after-last-page)))
      (emit! "shows-numbers" book-count)))

;;; Pages

(define (plans-turns? page)
  (or (eq? (ly:output-def-lookup (paper-of-page page) 'page-breaking) ly:page-turn-breaking)
      (any (lambda (line) (eq? (ly:prob-property line 'page-turn-permission) 'force))
           (ly:prob-property page 'lines))))

;; Each event has the side on which the \book must start, for this page to be on the side that it has alone.
(define (report-sides! page)
  (let ((side (if (odd? (- (ly:prob-property page 'page-number) (length finished-pages))) "right" "left")))
    (if (plans-turns? page) (emit! "plans-turns" book-count side))
    (if (ly:output-def-lookup (paper-of-page page) 'two-sided #f) (emit! "two-sided" book-count side))))

;; LilyPond chooses two-sided margins by the page's number.
(define (draw-in-bound-book! make page)
  (let ((number (+ (first-bound-page) (length finished-pages))))
    (renumber-labels! (paper-of-page page) (ly:prob-property page 'page-number) number)
    (ly:prob-set-property! page 'page-number number)
    (if (null? finished-pages)
        (ly:prob-set-property! page 'stencil (with-bound-first-number (make page) (paper-of-page page))))))

(wrap-in! (own-module 'page) 'page-stencil
          (lambda (make page)
            (if (not (memq page finished-pages))
                (begin (report-sides! page)
                       (if (first-bound-page) (draw-in-bound-book! make page))
                       (make page)
                       (set! finished-pages (cons page finished-pages))
                       (set! after-last-page drawn)))
            (make page)))

(add-hook! before-book
           (lambda (book default-paper layout)
             (set! finished-pages '())
             (set! renumbered-labels '())
             (wrap-in-papers! book default-paper 'make-header header-without-number)
             (wrap-in-papers! book default-paper 'make-footer header-without-number)))

(add-hook! after-book report-references!)
