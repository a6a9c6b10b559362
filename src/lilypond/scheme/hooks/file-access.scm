;; Wraps the procedures that read and write files, to report which files a score uses.
;; A path is changed only for a file that the score has just engraved, a `..` that leaves a linked output folder, or a
;; font or image that is found in another folder. mkly warns of the last.
;; Needs: base divert-books unresolved-paths

(define emitted-files (make-hash-table))

(define (emit-file! kind file)
  (let ((path (and event-port (string? file) (absolute file))))
    (if (and path
             (not (string-prefix? datadir path))
             (not (hash-ref emitted-files (cons kind path))))
        (begin
          (hash-set! emitted-files (cons kind path) #t)
          (emit! kind path)))))

(define (emit-sources! . parser)
  (for-each (lambda (file) (if (exists? file) (emit-file! "read" file)))
            (apply ly:source-files parser)))

;; Every #{ #} calls this with its own parser. init.ly calls it without one, when it has parsed the whole score.
(wrap! 'ly:parser-has-error?
       (lambda (has-error? . parser)
         (apply emit-sources! parser)
         (if (and (null? parser) (called-by-init?)) (emit! "parsed"))
         (apply has-error? parser)))

(wrap! 'ly:parser-parse-string
       (lambda (parse parser text)
         (parse parser text)
         (emit-sources! parser)))

;; Wraps procedures whose first argument is a path. `adjust` gets it and the other arguments, and returns the path to
;; use.
(define (wrap-path! names adjust)
  (wrap! names (lambda (original path . more) (apply original (adjust path more) more))))

(wrap-path! '(ly:font-config-add-directory ly:font-config-add-font)
            (lambda (path _) (resolve-path path #t)))

;; ly:gulp-file and ly:find-file use LilyPond's search path. Images are read through them.
(define find-on-path ly:find-file)

(define (find-and-track name must-exist?)
  (let* ((found (and event-port (string? name) (not (staged-file name)) (find-on-path name)))
         (path (or found (resolve-path name must-exist?))))
    (if (or found must-exist?) (emit-file! "read" path))
    (if found (compare-search! name found (not must-exist?)))
    (if found name path)))

(wrap-path! '(ly:gulp-file ly:gulp-file-utf8) (lambda (name _) (find-and-track name #t)))
(wrap-path! '(ly:find-file) (lambda (name strict) (find-and-track name (equal? strict '(#t)))))

(define (track-lookup path)
  ;; If a score checks for a .ly or .ily file, creating that file may change the result, so it is a dependency.
  (if (and (string? path) (string-suffix? "ly" path)) (emit-file! "read" path))
  (resolve-path path #f))

(wrap-path! '(file-exists? access? opendir) (lambda (path _) (compare-access! path #t) (track-lookup path)))
(wrap-path! '(stat lstat chdir copy-file rename-file delete-file) (lambda (path _) (track-lookup path)))

(wrap-path! '(open-file primitive-load)
            (lambda (path mode)
              (let* ((writes? (and (pair? mode) (string? (car mode)) (not (string-index (car mode) #\r))))
                     (used (if writes? path (resolve-path path #f))))
                (if (and writes? (string? path)) (resolve-path (dirname path) #f))
                (if (not writes?) (compare-access! path #f))
                (emit-file! (if writes? "wrote" "read") used)
                used)))

;; use-modules and load look for their files through this.
(wrap-path! '(primitive-load-path)
            (lambda (name _)
              (let ((found (%search-load-path name)))
                (if found
                    (compare-access! found #f)
                    (for-each (lambda (folder)
                                (resolve-path (string-append folder "/" name) #f)
                                (resolve-path (string-append folder "/" name ".scm") #f))
                              %load-path)))
              name))

(set! %load-hook (lambda (file) (emit-file! "read" file)))
