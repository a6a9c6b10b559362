;; Notes the paths that lead elsewhere than the score's author or plain LilyPond would expect.
;; It replaces nothing itself: file-access.scm asks it.
;; Needs: base compatibility divert-books
;; Gives: current-location resolve-path compare-search! compare-access!

;; Scores often put (getcwd) in front themselves.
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

;; Returns the path to use, and notes one that leads nowhere from the working folder. The answer is another path for a
;; file that the score has just engraved, if `use-fallback?`, and if `..` leaves an output folder that is a link.
(define (resolve-path path use-fallback?)
  (cond ((not (and event-port (string? path))) path)
        ((staged-file path))
        ((exists? path) path)
        (else (resolve-missing-path path use-fallback?))))

(define (resolve-missing-path path use-fallback?)
  (let* ((relative (relative-part path))
         (linked (and relative (string-prefix? "../" relative)
                      (string-append (dirname (config "workDir")) (substring relative 2))))
         ;; A file is taken from a sub-project first. A warning alone names plain LilyPond's folder first.
         (starts (map config (if use-fallback? '("projectDir" "rootDir") '("rootDir" "projectDir"))))
         (folder (and relative (first-folder-with relative (append starts (list (dirname (config "input"))))))))
    (cond ((and linked (exists? linked)) (emit! "link" relative linked) linked)
          (folder (apply emit! "unresolved" relative folder use-fallback? (current-location))
                  (if use-fallback? (string-append folder "/" relative) path))
          (else path))))

(define (real-path path) (with-slashes (canonical path)))

;; Such a file is from the score itself or from a rule, so plain LilyPond would have one too after a run.
(define (in-output-folder? path)
  (and (not (equal? (config "workDir") (config "projectDir")))
       (string-prefix? (string-append (real-path (config "workDir")) "/") (real-path path))))

;; Notes it if plain LilyPond, looking in `folders`, would find another file than `found`. If it would find none, that
;; matters only where the score `asks?` whether there is one: otherwise plain LilyPond has no pages to compare with.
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

;; For a path from the working folder.
(define (compare-access! path asks?)
  (let ((relative (and event-port (config "plainSearchPath") (string? path) (relative-part path))))
    (if (and relative (exists? path))
        (emit-if-different! "access" relative path (list (config "rootDir")) asks?))))
