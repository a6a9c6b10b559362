;; Wraps the making of pages, to report a missing text font, or a paper size other than the requested one.
;; It only reads the finished pages, and changes nothing.
;; Needs: base compatibility divert-books

(define pages '())

(wrap-in! (own-module 'page) 'page-stencil
          (lambda (make page)
            (let ((stencil (make page)))
              (set! pages (cons stencil pages))
              (if (and guile-1? (config "checksPages")) (false-if-exception (for-each check-font (fonts-of-book page))))
              stencil)))

;; For lilypond-book's preamble, which makes systems and no pages.
(wrap! 'generate-system-stencils
       (lambda (make book)
         (let ((stencils (make book)))
           (set! pages (append stencils pages))
           stencils)))

;; The PostScript name of the first font in a stencil expression.
(define (font-used expression)
  (and (list? expression)
       (if (and (pair? expression) (eq? (car expression) 'glyph-string))
           (find string? expression)
           (any font-used expression))))

(define (normalize-name name)
  (string-downcase (list->string (filter (lambda (char) (not (memv char '(#\space #\-)))) (string->list name)))))

(define style-words
  (string-tokenize "normal regular roman book italic oblique smallcaps allsmallcaps petitecaps allpetitecaps unicase
    titlecaps thin ultralight light semilight medium semibold bold ultrabold heavy ultraheavy ultracondensed
    extracondensed condensed semicondensed semiexpanded expanded extraexpanded ultraexpanded"))

;; The families in a Pango font description, such as "One Family, Another Bold Italic 3.86". If a family's name ends in
;; a style word, a comma follows it.
(define (families description)
  (define (style? word) (or (member (normalize-name word) style-words) (string-index word #\=)))
  (let* ((parts (string-split description #\,))
         (reversed-words (reverse (string-tokenize (last parts))))
         (without-size (drop-while string->number reversed-words))
         (last-family (string-join (reverse (drop-while style? without-size)))))
    (remove string-null? (map string-trim-both (append (drop-right parts 1) (list last-family))))))

(define (default-family? family)
  (or (string-prefix? "LilyPond " family)
      (string-prefix-ci? "emmentaler" family)
      (member (normalize-name family) '("serif" "sans" "sansserif" "monospace" "mono" "cursive" "fantasy"))))

;; Fontconfig never fails: it returns the same fallback file for every unknown name.
(define (installed? family font)
  (or (string-prefix? (normalize-name family) (normalize-name font))
      (not (equal? (ly:font-config-get-font-file family) (ly:font-config-get-font-file "no such family")))))

(define checked-descriptions (make-hash-table))

;; `use` pairs a font description with the name of the font that was chosen for it.
(define (check-font use)
  (let ((wanted (remove default-family? (families (car use)))))
    (hash-set! checked-descriptions (car use) #t)
    (if (and (pair? wanted) (not (any (lambda (family) (installed? family (cdr use))) wanted)))
        (emit! "font" (car wanted) (cdr use)))))

(define (check-text description text expression)
  (or (hash-ref checked-descriptions description)
      (and (not (string-index description #\,)) (default-family? description))
      (and=> (font-used expression) (lambda (font) (check-font (cons description font)))))
  #t)

;; An outputter walks through stencils far faster than Scheme does.
(define (check-fonts)
  (let ((outputter (ly:make-paper-outputter (%make-void-port "w") (acons 'utf-8-string check-text '()))))
    (for-each (lambda (page) (ly:outputter-dump-stencil outputter page)) pages)))

(define (check-paper paper name)
  (let ((wanted (lookup-paper-name (scope-of paper) name #f))
        (size (map (lambda (side) (ly:output-def-lookup paper side)) '(paper-width paper-height))))
    (if (any (lambda (one other) (> (abs (- one other)) 1))
             size
             (list (car wanted) (cdr wanted)))
        (apply emit! "paper" (map (lambda (side) (round (/ side (ly:output-def-lookup paper 'mm)))) size)))))

(add-hook! after-book
           (lambda (paper)
             (if (config "checksPages") (false-if-exception (check-fonts)))
             (if (and (config "checksPages") (pair? pages) (config "paper"))
                 (false-if-exception (check-paper paper (config "paper"))))
             (set! pages '())))
