;; Reports paths that resolve differently from what the score's author, or plain LilyPond, would expect.
;; It replaces nothing itself: file-access.scm and programs.scm call it.
;; Needs: base compatibility divert-books
;; Gives: current-location resolve-path compare-search! compare-access!

;; `path` relative to the working folder, or false if it is outside. Scores often prefix a path with (getcwd).
(define (relative-part path)
  (let ((here (string-append (current-folder) "/"))
        (slashed (with-slashes path)))
    (cond ((not (is-absolute? path)) path)
          ((equal? slashed (current-folder)) ".")
          ((string-prefix? here slashed) (substring path (string-length here)))
          (else #f))))

(define (current-location)
  (let ((place (false-if-exception (*location*))))
    (if (ly:input-location? place)
        (let ((found (ly:input-file-line-char-column place)))
          (list (absolute (car found)) (cadr found)))
        '())))

(define (first-folder-with name folders)
  (find (lambda (folder) (exists? (string-append folder "/" name))) folders))

;; Returns the path to use, and emits an event if the file is missing here but exists in a likely folder.
;; The result differs from `path` in three cases: the score has just engraved the file, `..` leaves an output folder
;; that is a symbolic link, or `use-fallback?` is true and the file is in one of those folders.
(define (resolve-path path use-fallback?)
  (cond ((not (and event-port (string? path))) path)
        ((staged-file path))
        ((exists? path) path)
        (else (resolve-missing-path path use-fallback?))))

(define (resolve-missing-path path use-fallback?)
  (let* ((relative (relative-part path))
         (linked (and relative (string-prefix? "../" relative)
                      (string-append (dirname (config "workDir")) (substring relative 2))))
         ;; A fallback prefers the sub-project's file. A mere warning prefers the one that plain LilyPond would find.
         (starts (map config (if use-fallback? '("projectDir" "rootDir") '("rootDir" "projectDir"))))
         (folder (and relative (first-folder-with relative (append starts (list (dirname (config "input"))))))))
    ;; The file may have appeared since the path was tried, and then no link is involved.
    (cond ((and linked (exists? linked) (not (exists? path))) (emit! "link" relative linked) linked)
          (folder (apply emit! "unresolved" relative folder use-fallback? (current-location))
                  (if use-fallback? (string-append folder "/" relative) path))
          (else path))))

(define (real-path path) (with-slashes (canonical path)))

;; The score or a rule made such a file, so it would also exist after a plain run.
(define (in-output-folder? path)
  (and (not (equal? (config "workDir") (config "projectDir")))
       (string-prefix? (string-append (real-path (config "workDir")) "/") (real-path path))))

;; Emits an event if plain LilyPond, searching `folders`, would find a different file from `found`. If it would find
;; none, that matters only if the score merely `asks?` whether the file exists. Otherwise a plain run would fail.
(define (emit-if-different! how name found folders asks?)
  (let* ((folder (first-folder-with name folders))
         (plain (if folder (real-path (string-append folder "/" name)) ""))
         (differs? (if folder
                       (not (equal? plain (real-path found)))
                       (and asks? (not (in-output-folder? found))))))
    (if differs?
        (apply emit! "differs" name how (real-path found) plain (current-location)))))

;; For a name that was found along the search path.
(define (compare-search! name found asks?)
  (if (and has-started? (config "plainSearchPath") (not (is-absolute? name)) (not (string-prefix? datadir found)))
      (emit-if-different! "search" name found (config "plainSearchPath") asks?)))

;; For a path that is relative to the working folder.
(define (compare-access! path asks?)
  (let ((relative (and event-port (config "plainSearchPath") (string? path) (relative-part path))))
    (if (and relative (exists? path))
        (emit-if-different! "access" relative path (list (config "rootDir")) asks?))))
