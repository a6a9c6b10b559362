;; Engraves a score that is to be bound into a book: without its page numbers or LilyPond's tagline, and as PostScript,
;; whose fonts one Ghostscript can share among all the scores. It also reports each book's titles and bookmarks.
;; The pages are otherwise those of a plain run, since only the conversion to PDF is left out.
;; Needs: base compatibility divert-books own-postscript

(define default-tagline #f)

(add-hook! on-score
           (lambda () (set! default-tagline (ly:output-def-lookup (ly:parser-lookup '$defaultpaper) 'tagline))))

;; A book and its book parts, in order.
(define (with-parts book)
  (cons book (append-map with-parts (reverse (ly:book-book-parts book)))))

(define (remove-numbers-and-tagline! paper)
  (ly:output-def-set-variable! paper 'print-page-number #f)
  (if (equal? (ly:output-def-lookup paper 'tagline) default-tagline) (ly:output-def-set-variable! paper 'tagline #f)))

;; The markups that draw one accidental, each paired with its Unicode sign. Older LilyPonds lack some of the commands.
(define (markups-of-accidental name alteration code)
  (define (command name) (module-ref lily (string->symbol (string-append name "-markup")) #f))
  (map (lambda (markup) (cons markup (ly:wide-char->utf-8 code)))
       (list (list (command name))
             (list (command (string-append "text-" name)))
             (list (command "accidental") alteration)
             (list (command "text-accidental") alteration)
             (list (command "musicglyph") (string-append "accidentals." name)))))

(define accidental-signs
  (filter (lambda (entry) (procedure? (caar entry)))
          (append (markups-of-accidental "flat" -1/2 #x266d)
                  (markups-of-accidental "natural" 0 #x266e)
                  (markups-of-accidental "sharp" 1/2 #x266f))))

;; LilyPond gives an accidental no text, so "Sonata in B\flat" would be listed as "Sonata in B".
(define (with-accidental-signs markup)
  (cond ((assoc markup accidental-signs) => cdr)
        ((list? markup) (map with-accidental-signs markup))
        (else markup)))

;; A markup may use the header's other fields.
(define (plain-text markup paper headers)
  (or (and (markup? markup)
           (false-if-exception
            (if guile-1?
                (markup->string (with-accidental-signs markup) headers)
                (markup->string (with-accidental-signs markup)
                                #:layout paper
                                #:props (cons '() (headers-property-alist-chain headers))))))
      ""))

(define (emit-header! level header paper)
  (if (module? header)
      (apply emit! "header" book-count level
             (map (lambda (field) (plain-text (module-ref header field #f) paper (list header)))
                  '(pdftitle title piece composer)))))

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

(define (prepare-for-binding! book default-paper default-layout)
  (let ((paper (if (ly:output-def? (ly:book-paper book)) (ly:book-paper book) default-paper)))
    (for-each (lambda (name) (ly:set-option name #f)) '(point-and-click crop preview clip-systems))
    (ly:set-option 'print-pages #t)
    (for-each remove-numbers-and-tagline! (cons paper (filter ly:output-def? (map ly:book-paper (with-parts book)))))
    (emit-headers! book paper)
    (emit! "binder" (car (gs-cmd-args #f #f)) (getenv "PATH") (or (getenv "GS_LIB") ""))))

(add-hook! before-book prepare-for-binding!)

;; The copy of the paper on which LilyPond notes the pages of the labels.
(define engraved-paper #f)

(wrap-in! (own-module 'page) 'page-stencil
          (lambda (make page)
            (set! engraved-paper (ly:paper-book-paper (ly:prob-property page 'paper-book)))
            (make page)))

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

(add-hook! after-book
           (lambda (paper)
             (if (and engraved-paper (ly:get-option 'outline-bookmarks)) (emit-bookmarks! engraved-paper))
             (set! engraved-paper #f)))

;; With these options, the PostScript needs files or settings that only LilyPond's own conversion has.
(define (uses-font-options?)
  (any ly:get-option '(gs-load-fonts gs-load-lily-fonts gs-never-embed-fonts font-ps-resdir)))

;; A score's own PostScript could change the scores after it, so such a score becomes a PDF on its own.
(wrap! 'postscript->pdf
       (lambda (convert width height name postscript is-eps?)
         (if (or is-eps? has-own-postscript? (uses-font-options?))
             (convert width height name postscript is-eps?)
             (rename-file postscript (string-append name ".ps")))))
