;; Wraps the ways in which a score reads and writes files, to note which they are.
;; The only change is for a font or an image that is not where the score looks, and mkly warns of each such path.
;; Needs: base unresolved-paths

(define noted (make-hash-table))

(define (note-file! kind file)
  (let ((path (and notes (string? file) (absolute file))))
    (if (and path
             (not (string-prefix? datadir path))
             (not (hash-ref noted (cons kind path))))
        (begin
          (hash-set! noted (cons kind path) #t)
          (note! kind path)))))

(define (note-sources! . parser)
  (for-each (lambda (file) (if (exists? file) (note-file! "read" file)))
            (apply ly:source-files parser)))

;; Every #{ #} asks this of its own parser. init.ly asks when it has read everything.
(wrap! 'ly:parser-has-error?
       (lambda (has-error? . parser)
         (apply note-sources! parser)
         (if (and (null? parser) (called-by-init?)) (note! "parsed"))
         (apply has-error? parser)))

(wrap! 'ly:parser-parse-string
       (lambda (parse parser text)
         (parse parser text)
         (note-sources! parser)))

(define (wrap-path! names adjust)
  (wrap! names (lambda (original path . more) (apply original (adjust path more) more))))

(wrap-path! '(ly:font-config-add-directory ly:font-config-add-font)
            (lambda (path _) (follow path #t)))

;; These go along LilyPond's search path first. Images are read by them.
(define find-on-path ly:find-file)

(define (search name mend?)
  (let* ((found (and (string? name) (find-on-path name)))
         (path (or found (follow name mend?))))
    (if (or found mend?) (note-file! "read" path))
    (if found name path)))

(wrap-path! '(ly:gulp-file ly:gulp-file-utf8) (lambda (name _) (search name #t)))
(wrap-path! '(ly:find-file) (lambda (name strict) (search name (equal? strict '(#t)))))

(wrap-path! '(file-exists? stat lstat access? opendir chdir copy-file)
            (lambda (path _)
              ;; A score that asks for a source is another score once that source is there.
              (if (and (string? path) (string-suffix? "ly" path)) (note-file! "read" path))
              (follow path #f)))

(wrap-path! '(open-file primitive-load)
            (lambda (path mode)
              (let* ((writes? (and (pair? mode) (string? (car mode)) (not (string-index (car mode) #\r))))
                     (used (if writes? path (follow path #f))))
                (if (and writes? (string? path)) (follow (dirname path) #f))
                (note-file! (if writes? "wrote" "read") used)
                used)))

;; use-modules looks for its files through this.
(wrap-path! '(primitive-load-path)
            (lambda (name _)
              (for-each (lambda (folder) (follow folder #f)) %load-path)
              name))

(set! %load-hook (lambda (file) (note-file! "read" file)))

;; What a command does with its words is unknown, so only those that look like a file's name count.
(wrap! '(system system*)
       (lambda (run . words)
         (for-each (lambda (word) (if (string-index word #\.) (follow word #f)))
                   (append-map string-tokenize (filter string? words)))
         (apply run words)))
