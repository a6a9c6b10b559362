;; Gives the text of a markup, and the place of a piece of music. It replaces nothing in LilyPond.
;; Needs: base compatibility remember-books
;; Gives: text-of file-and-line

;; LilyPond has no text for a segno or a coda sign, so they become their characters.
(define (sign-of markup)
  (let* ((name (and (pair? markup) (procedure? (car markup)) (procedure-name (car markup))))
         (glyph (if (eq? name 'musicglyph-markup) (cadr markup) (and name (symbol->string name)))))
    (cond ((member glyph '("scripts.segno" "scripts.varsegno" "segno-markup")) (string (integer->char #x1d10b)))
          ((member glyph '("scripts.coda" "scripts.varcoda" "coda-markup" "varcoda-markup")) (string (integer->char #x1d10c)))
          ((member glyph '("accidentals.flat" "flat-markup" "text-flat-markup")) (string (integer->char #x266d)))
          ((member glyph '("accidentals.sharp" "sharp-markup" "text-sharp-markup")) (string (integer->char #x266f)))
          (else #f))))

(define (with-signs markup)
  (cond ((sign-of markup))
        ((list? markup) (map with-signs markup))
        (else markup)))

(define (text-of markup)
  (or (and (markup? markup) (false-if-exception (markup->string (with-signs markup)))) ""))

;; A list of a file and a line, or false. LilyPond's own files do not count.
(define (file-and-line origin)
  (and (ly:input-location? origin)
       (let* ((place (ly:input-both-locations origin))
              (file (if (is-absolute? (car place)) (car place) (string-append score-folder "/" (car place)))))
         (and (not (string-null? (car place))) (exists? file) (not (string-prefix? datadir file))
              (list (with-slashes (canonical file)) (cadr place))))))
