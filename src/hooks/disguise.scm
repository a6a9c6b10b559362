;; Replaces what would show a score how mkly started LilyPond, or put the author's folders into a PDF.
;; Each answer is the one that the dry-run line gives, or names the same file.

(add-hook! on-briefing (lambda () (set-program-arguments (briefed "commandLine"))))

(wrap! 'ly:command-line-code (lambda (code) (or (briefed "commandLineCode") (code))))

;; LilyPond searches its own files and the -I folders first, so english.ly would not be the user's.
(wrap! 'ly:parse-file
       (lambda (parse name)
         (let ((found (ly:find-file name))
               (input (briefed "input")))
           (parse (if (and found input (not (equal? (canonical found) (canonical input)))) input name)))))

;; A point-and-click link must not lead through the output folder, which may be deleted.
(wrap! 'ly:input-file-line-char-column
       (lambda (locate place)
         (let ((found (locate place)))
           (if (or (is-absolute? (car found)) (not (exists? (car found))))
               found
               (cons (canonical (car found)) (cdr found))))))

;; The way from the project's folder to a file.
(define (from-project file)
  (let walk ((from (string-split (slashify (canonical (briefed "projectDir"))) #\/))
             (to (string-split (slashify (canonical file)) #\/)))
    (if (and (pair? from) (pair? to) (equal? (car from) (car to)))
        (walk (cdr from) (cdr to))
        (string-join (append (map (lambda (_) "..") from) to) "/"))))

;; -dembed-source-code names each attachment as ly:source-files does, and then reads it under that name.
(define attachments #f)
(define embeds? #f)

(define (attach file)
  (if (or (string-prefix? datadir file) (not (exists? file)))
      file
      (let ((name (from-project file)))
        (set! attachments (acons name (absolute file) attachments))
        name)))

(define (embed-by-relative-names!)
  (wrap-in! (own-module 'framework-ps) 'handle-metadata
            (lambda (handle . arguments)
              (set! attachments '())
              (apply handle arguments)
              (set! attachments #f)))
  (wrap! 'ly:source-files
         (lambda (list-files . parser)
           (map (if attachments attach identity) (apply list-files parser))))
  (wrap! 'ly:gulp-file
         (lambda (gulp name . size)
           (apply gulp (or (and attachments (assoc-ref attachments name)) name) size)))
  (set! embeds? #t))

(add-hook! before-book (lambda () (if (and (ly:get-option 'embed-source-code) (not embeds?)) (embed-by-relative-names!))))
