;; Turns a markup into the text that a reader sees. It replaces nothing in LilyPond.
;; Needs: compatibility drawn-text
;; Gives: plain-text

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

;; A paper may replace text, such as &ouml; by its letter.
(define (with-replacements text paper)
  (fold (lambda (entry text)
          (if (and (string? (cdr entry)) (string-contains text (car entry)))
              (ly:string-substitute (car entry) (cdr entry) text)
              text))
        text
        ;; The paper of a \book that has no pages lacks these properties.
        (chain-assoc-get 'replacement-alist (or (false-if-exception (layout-extract-page-properties paper)) '()) '())))

;; A markup may use the header's other fields.
(define (written-text markup paper headers)
  (if guile-1?
      (markup->string (with-accidental-signs markup) headers)
      (markup->string (with-accidental-signs markup)
                      #:layout paper
                      #:props (cons '() (headers-property-alist-chain headers)))))

;; LilyPond gives no text for some markups, such as \score. Their largest words are taken to be what they say.
(define (text-as-drawn markup paper)
  (let ((mark drawn))
    (interpret-markup paper (layout-extract-page-properties paper) markup)
    (largest-text (drawn-since mark) -100)))

(define (plain-text markup paper headers)
  (define (attempt find) (or (false-if-exception (find)) ""))
  (if (markup? markup)
      (let ((written (attempt (lambda () (written-text markup paper headers)))))
        (with-replacements (if (and (blank? written) (not (string? markup)))
                               (attempt (lambda () (text-as-drawn markup paper)))
                               written)
                           paper))
      ""))
