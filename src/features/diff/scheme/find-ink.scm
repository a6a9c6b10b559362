;; Finds what each sign prints on the finished pages, and where, and the text outside the music. It changes no page.
;; Needs: base describe-signs divert-books find-heads note-signs remember-books

(define (walk-stencil stencil callbacks)
  (when (ly:stencil? stencil)
    (ly:outputter-dump-stencil (ly:make-paper-outputter (%make-void-port "w") callbacks) stencil)))

;; The lists of glyphs in a page's header and footer.
(define (running-glyphs page)
  (let ((found '()))
    (define (add! font name size is-cid? glyphs . _)
      (set! found (cons glyphs found))
      #t)
    (for-each (lambda (part) (walk-stencil (ly:prob-property page part) `((glyph-string . ,add!))))
              '(head-stencil foot-stencil))
    found))

(define (stem-direction grob)
  (let ((stem (ly:grob-object grob 'stem #f)))
    (if (ly:grob? stem) (ly:grob-property stem 'direction 0) 0)))

(define (write-page! page index)
  (let ((paper (outermost-paper (ly:paper-book-paper (ly:prob-property page 'paper-book))))
        (running (running-glyphs page))
        ;; The grobs that are being drawn, from the inside out, each with its offset. A markup may hold a score.
        (open '())
        (ink '())
        (origin '(0 . 0))
        (text ""))
    (define (corners offset x-extent y-extent)
      (map (lambda (fraction) (inexact->exact (round (* 10000 fraction))))
           (append (fractions-of (+ (car offset) (car x-extent)) (+ (cdr offset) (cdr y-extent)) paper)
                   (fractions-of (+ (car offset) (cdr x-extent)) (+ (cdr offset) (car y-extent)) paper))))

    (define (number-of grob)
      (hashq-ref sign-numbers (or (ly:grob-original grob) grob) (and (memq (grob::name grob) layout-names) 0)))

    (define (write-sign-ink! offset grob number)
      (let ((x-extent (ly:grob-extent grob grob X))
            (y-extent (ly:grob-extent grob grob Y)))
        (apply write-row! "ink" number (string-join (reverse ink) " ") (stem-direction grob) index
               (corners offset
                        (if (interval-sane? x-extent) x-extent '(0 . 1))
                        (if (interval-sane? y-extent) y-extent '(0 . 1))))))

    (define (add-ink! words kind x-extent y-extent)
      (if (and (pair? open) (number-of (cdr (last open))))
          (set! ink (cons words ink))
          (apply write-row! kind words (cdr origin) (car origin) index (corners origin x-extent y-extent))))

    (define (close-grob!)
      (let ((number (and (null? (cdr open)) (number-of (cdar open)))))
        (when (and number (positive? number)) (write-sign-ink! (caar open) (cdar open) number))
        (when number (set! ink '()))
        (set! open (cdr open))))

    (define (add-text! font name size is-cid? glyphs . _)
      (add-ink! text (if (memq glyphs running) "running" "text")
                (cons 0 (apply + (map first glyphs)))
                (reduce interval-union '(0 . 1) (map second glyphs)))
      (set! text ""))

    ;; LilyPond goes on to a text's glyphs only if the callback for the text gives false.
    (define (handled callback) (lambda arguments (apply callback arguments) #t))
    (write-row! "page" (ly:prob-property page 'page-number))
    (walk-stencil (ly:prob-property page 'stencil)
                  `((grob-cause . ,(handled (lambda (offset grob) (set! open (acons offset grob open)))))
                    (no-origin . ,(handled close-grob!))
                    (settranslation . ,(handled (lambda (x y) (set! origin (cons x y)))))
                    (named-glyph . ,(handled (lambda (font name) (add-ink! name "text" '(0 . 1.5) '(-1 . 1)))))
                    (utf-8-string . ,(lambda (font words . _) (set! text words) #f))
                    (glyph-string . ,(handled add-text!))))))

(define (markups-of book)
  (append (remove ly:score? (ly:book-scores book)) (append-map markups-of (ly:book-book-parts book))))

(define (report-file) (string-append (config "tempDir") "/signs-" (number->string book-count)))

(add-hook! before-book
           (lambda (book default-paper default-layout)
             ;; The whole pages are compared, even if the score wants only cropped ones.
             (ly:set-option 'print-pages #t)
             (when (config "notesSigns") (start-report! (report-file) book default-layout))))

(define (finish-report! paper)
  (when report-port
    (let ((book (first (car engraved-books)))
          (pages (third (car engraved-books))))
      (for-each write-page! pages (iota (length pages)))
      (write-row! "drawings" (drawings-in (markups-of book))))
    (close-port report-port)
    (set! report-port #f)
    (set! sign-numbers #f)
    (emit! "signs" book-count (report-file))
    (emit! "ghostscript-program" (car (gs-cmd-args #f #f)) (getenv "PATH") (or (getenv "GS_LIB") ""))))

;; It goes last, after the hook that remembers the pages.
(add-hook! after-book (lambda (paper) (finish-report! paper)) #t)
