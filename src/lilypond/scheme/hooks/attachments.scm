;; Replaces the names under which -dembed-source-code attaches sources by paths from the project's folder.
;; This is safe because the same files are read, and only while LilyPond writes a PDF's metadata.
;; Needs: base compatibility divert-books

;; The path of `file`, relative to the project's folder.
(define (from-project file)
  (let walk ((from (string-split (with-slashes (canonical (config "projectDir"))) #\/))
             (to (string-split (with-slashes (canonical file)) #\/)))
    (if (and (pair? from) (pair? to) (equal? (car from) (car to)))
        (walk (cdr from) (cdr to))
        (string-join (append (map (lambda (_) "..") from) to) "/"))))

;; -dembed-source-code names each attachment as ly:source-files does, and then reads it under that name. While that
;; happens, this maps each relative name to its real file. At other times it is false.
(define attachments #f)
(define uses-relative-names? #f)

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
  (set! uses-relative-names? #t))

(add-hook! before-book
           (lambda _
             (if (and (ly:get-option 'embed-source-code) (not uses-relative-names?)) (embed-by-relative-names!))))
